import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { get, type IncomingMessage } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { fileURLToPath } from 'node:url'
import { ServerProcess } from '@/bench/server-process'
import { RedisProcess } from '@/lib/server/testing/redis-process'

const KUPOL = fileURLToPath(new URL('../../scripts/kupol.js', import.meta.url))

export const TOKENS = { host: randomUUID(), client: randomUUID(), metrics: randomUUID() }

/** The real `kupol serve`: one process, or two on a Redis of their own. */
export class Site {
  readonly servers: ServerProcess[] = []
  private redis?: RedisProcess
  private turn = 0

  async start(scratch: string, isCluster: boolean): Promise<void> {
    if (isCluster) this.redis = await RedisProcess.start(scratch)
    const flags = [
      ...['--host', '127.0.0.1', '--port', '0', '--log-level', 'warn'],
      ...['--data', join(scratch, 'data'), '--metrics-token', TOKENS.metrics],
      ...['--host-token', TOKENS.host, '--client-token', TOKENS.client],
      ...(this.redis ? ['--redis', this.redis.url] : []),
    ]
    while (this.servers.length < (isCluster ? 2 : 1)) {
      this.servers.push(await ServerProcess.start(KUPOL, ['serve', ...flags]))
    }
  }

  /** As a load balancer without sticky sessions would. */
  nextPort(): number {
    return this.servers[this.turn++ % this.servers.length]?.port ?? 0
  }

  nextRelay(): string {
    return `ws://127.0.0.1:${this.nextPort()}/ws/`
  }

  /** On a connection that closes, so that none is left to be counted. */
  async get(port: number, path: string, token: string): Promise<string> {
    const headers = { authorization: `Bearer ${token}` }
    const request = get({ host: '127.0.0.1', port, path, headers, agent: false })
    const [response] = (await once(request, 'response')) as [IncomingMessage]
    const body = await text(response)
    if (response.statusCode === 200) return body
    throw new Error(`${path} answered ${response.statusCode}: ${body}`)
  }

  /** The servers end with this process, so Redis is what must not be left behind. */
  async stop(): Promise<void> {
    for (const server of this.servers) void server.stop()
    await this.redis?.kill()
  }
}
