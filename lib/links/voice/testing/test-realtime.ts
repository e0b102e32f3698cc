import { once } from 'node:events'
import type { IncomingMessage } from 'node:http'
import type { AddressInfo } from 'node:net'
import { WebSocketServer } from 'ws'
import { TestSession, type Reply } from './test-session'

export const REALTIME_KEY = 'sk-key-for-tests'

/** A Realtime API on loopback, which answers from a script. */
export class TestRealtime {
  readonly sessions: TestSession[] = []
  /** One for each response, in order. */
  readonly script: Reply[] = []
  /** The model that the latest connection asked for. */
  model?: string | null
  /** The HTTP status that new connections are refused with. */
  refusesWith?: number
  private readonly server = new WebSocketServer({
    host: '127.0.0.1',
    port: 0,
    path: '/v1/realtime',
    verifyClient: ({ req }, decide) => {
      const status = this.refusalOf(req)
      decide(status === undefined, status)
    },
  })

  static async start(): Promise<TestRealtime> {
    const service = new TestRealtime()
    service.server.on('connection', (socket) => {
      service.sessions.push(new TestSession(socket, () => service.script.shift() ?? {}))
    })
    await once(service.server, 'listening')
    return service
  }

  get baseUrl(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/v1`
  }

  get session(): TestSession | undefined {
    return this.sessions.at(-1)
  }

  /** All that a client did wrong. */
  get refusals(): string[] {
    return this.sessions.flatMap(({ refusals }) => refusals)
  }

  stop(): void {
    for (const socket of this.server.clients) socket.terminate()
    this.server.close()
  }

  private refusalOf({ headers, url = '' }: IncomingMessage): number | undefined {
    if (headers.authorization !== `Bearer ${REALTIME_KEY}`) return 401
    this.model = new URL(url, this.baseUrl).searchParams.get('model')
    return this.model?.startsWith('gpt-realtime-2') ? this.refusesWith : 400
  }
}
