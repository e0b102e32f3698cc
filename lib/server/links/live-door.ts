import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import { WebSocketServer, type WebSocket } from 'ws'
import { parseJson } from '@/lib/protocol/json'
import { LIVE_BEAT_MS, LIVE_PATH, LiveGreeting, MAX_FRAME_BYTES } from '@/lib/protocol/live'
import type { LiveWish } from '@/lib/protocol/live'
import { describeProblem, guarded } from '@/lib/protocol/problem'
import { doorOf, type Service } from '@/lib/protocol/service'
import type { SocketRoute } from '@/lib/server/http/site'
import { LiveLine } from './live-line'

const SILENT_BEATS_ALLOWED = 4
const GREETING_BYTES = 8192
/** A page sends one for each frame, which is 150 in a beat at the most. */
const MOST_MESSAGES_A_BEAT = 2500

export interface LiveDoorOptions {
  services: () => readonly Service[]
  /** Returns the function that stops it. */
  serve: (wish: LiveWish, line: LiveLine, service: Service) => () => void
  onFault: (error: unknown) => void
}

/** Lets domes and dashboards onto live sockets, for as long as their token holds. */
export class LiveDoor implements SocketRoute {
  readonly path = LIVE_PATH
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES })

  constructor(private readonly options: LiveDoorOptions) {}

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.server.handleUpgrade(request, stream, head, (socket) => this.welcome(socket, stream))
  }

  close(): void {
    for (const socket of this.server.clients) socket.terminate()
  }

  private welcome(socket: WebSocket, stream: Duplex): void {
    const line = new LiveLine(socket)
    let holds: (() => boolean) | undefined
    let stop: (() => void) | undefined
    let [silentBeats, strangersBytes, messages] = [0, 0, 0]

    const greet = (text: string): void => {
      const greeting = LiveGreeting.safeParse(parseJson(text))
      if (!greeting.success) return line.refuse(describeProblem(greeting.error))
      const { token, ...wish } = greeting.data
      const service = this.serviceOf(token, wish)
      if (!service) return line.refuse('That token is not valid here')
      holds = () => this.serviceOf(token, wish) !== undefined
      stop = this.options.serve(wish, line, service)
    }
    const count = (): void => {
      if (++messages === MOST_MESSAGES_A_BEAT) socket.terminate()
    }
    const beat = (): void => {
      messages = 0
      if (++silentBeats > SILENT_BEATS_ALLOWED) return socket.terminate()
      if (holds?.() === false) return line.refuse('That token is no longer valid')
      line.tell({ type: 'beat' })
      socket.ping()
    }

    const heartbeat = setInterval(guarded(beat, this.options.onFault), LIVE_BEAT_MS)
    socket.once('message', (data: Buffer) =>
      guarded(() => greet(String(data)), this.options.onFault)(),
    )
    socket.on('message', count).on('ping', count).on('pong', count)
    socket.on('error', () => {})
    socket.on('close', () => {
      clearInterval(heartbeat)
      stop?.()
    })
    stream.on('data', ({ length }: Buffer) => {
      if (holds) silentBeats = 0
      else if ((strangersBytes += length) > GREETING_BYTES) socket.terminate()
    })
  }

  /** Only a presenter may share a screen. */
  private serviceOf(token: string, { wants }: LiveWish): Service | undefined {
    const door = doorOf(this.options.services(), token)
    return wants === 'share' && door?.role !== 'client' ? undefined : door?.service
  }
}
