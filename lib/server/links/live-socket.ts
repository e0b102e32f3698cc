import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import { WebSocketServer, type WebSocket } from 'ws'
import { parseJson } from '@/lib/protocol/json'
import {
  LIVE_BEAT_MS,
  LIVE_PATH,
  LiveGreeting,
  MAX_FRAME_BYTES,
  NEXT,
  type LiveNews,
  type LiveWish,
} from '@/lib/protocol/live'
import { describeProblem, guarded } from '@/lib/protocol/problem'
import { doorOf, type Service } from '@/lib/protocol/service'
import type { SocketRoute } from '@/lib/server/http/site'

const SILENT_BEATS_ALLOWED = 4
const GREETING_BYTES = 8192
/** A page sends one for each frame, which is 150 in a beat at the most. */
const MOST_MESSAGES_A_BEAT = 2500

export interface LiveSocketOptions {
  services: () => readonly Service[]
  /** Returns the function that stops it. */
  serve: (wish: LiveWish, page: LivePageSocket, service: Service) => () => void
  onFault: (error: unknown) => void
}

/** Lets domes and dashboards onto live sockets, for as long as their token holds. */
export class LiveSocketServer implements SocketRoute {
  readonly path = LIVE_PATH
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES })

  constructor(private readonly options: LiveSocketOptions) {}

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void {
    this.server.handleUpgrade(request, stream, head, (socket) => this.welcome(socket, stream))
  }

  close(): void {
    for (const socket of this.server.clients) socket.terminate()
  }

  private welcome(socket: WebSocket, stream: Duplex): void {
    const page = new LivePageSocket(socket)
    let holds: (() => boolean) | undefined
    let stop: (() => void) | undefined
    let [silentBeats, strangersBytes, messages] = [0, 0, 0]

    const greet = (text: string): void => {
      const greeting = LiveGreeting.safeParse(parseJson(text))
      if (!greeting.success) return page.refuse(describeProblem(greeting.error))
      const { token, ...wish } = greeting.data
      const service = this.serviceOf(token, wish)
      if (!service) return page.refuse('That token is not valid here')
      holds = () => this.serviceOf(token, wish) !== undefined
      stop = this.options.serve(wish, page, service)
    }
    const count = (): void => {
      if (++messages === MOST_MESSAGES_A_BEAT) socket.terminate()
    }
    const beat = (): void => {
      messages = 0
      if (++silentBeats > SILENT_BEATS_ALLOWED) return socket.terminate()
      if (holds?.() === false) return page.refuse('That token is no longer valid')
      page.tell({ type: 'beat' })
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

/** One frame is on its way while the page decodes the other. */
const MOST_UNANSWERED = 2
/** Only a page that answers what it has not read can leave more unsent. */
const MOST_UNSENT_BYTES = 4 * MAX_FRAME_BYTES

/** A page's live socket. A page that falls behind gets the newest item next, and misses the rest. */
export class LivePageSocket {
  private unanswered = 0
  private waiting?: Buffer | string

  constructor(private readonly socket: WebSocket) {
    socket.on('message', (data: Buffer, isBinary) => {
      if (isBinary || data.length !== NEXT.length || String(data) !== NEXT) return
      this.unanswered = Math.max(0, this.unanswered - 1)
      if (this.waiting) this.offer(this.waiting)
    })
  }

  /** A frame, or news that the page answers as it does a frame. */
  offer(item: Buffer | string): void {
    this.waiting = this.unanswered < MOST_UNANSWERED ? undefined : item
    if (this.waiting) return
    if (this.socket.bufferedAmount > MOST_UNSENT_BYTES) return this.socket.terminate()
    this.unanswered++
    this.socket.send(item)
  }

  lose(problem: string): void {
    this.waiting = undefined
    this.tell({ type: 'lost', problem })
  }

  tell(news: LiveNews): void {
    this.socket.send(JSON.stringify(news))
  }

  refuse(problem: string): void {
    this.tell({ type: 'refused', problem })
    this.socket.close()
  }

  onFrame(listener: (frame: Buffer) => void): void {
    this.socket.on('message', (data: Buffer, isBinary) => {
      if (isBinary && data.length > 0) listener(data)
    })
  }
}
