import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import type { Logger } from 'pino'
import { WebSocketServer, type WebSocket } from 'ws'
import { guarded } from '@/lib/protocol/problem'
import type { Limits } from '@/lib/relay/limits'
import { INTERNAL_ERROR, type PeerSocket, type SocketListener } from '@/lib/relay/peer'
import { Overtime } from '@/lib/relay/rate-limits'
import { Flusher, pongFrame, WsSocket, type Outlet } from './ws-socket'

const SILENT_BEATS_ALLOWED = 2
const CLOSE_PATIENCE_MS = 1000
const CROWD = 50

export interface GatewayOptions {
  limits: Limits
  log: Logger
  accept(socket: PeerSocket): SocketListener
}

/** Turns upgraded HTTP requests into the relay's sockets, and drops those that have gone dead. */
export class Gateway implements Outlet {
  readonly flusher = new Flusher()
  readonly maxUnsentBytes: number
  messagesSent = 0
  messagesReceived = 0
  slowReadersDropped = 0
  private readonly sockets = new Set<WsSocket>()
  private readonly heartbeat: ReturnType<typeof setInterval>
  readonly overtime: Overtime
  // Pongs go through the socket's own queue, so that they count as unsent data.
  private readonly server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    autoPong: false,
  })

  constructor(private readonly options: GatewayOptions) {
    this.maxUnsentBytes = options.limits.unsentBytes
    this.overtime = new Overtime(() => performance.now(), options.limits.longestRestMs)
    this.heartbeat = setInterval(() => this.beat(), options.limits.heartbeatMs)
  }

  get socketCount(): number {
    return this.sockets.size
  }

  get isCrowded(): boolean {
    return this.sockets.size >= CROWD
  }

  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer, address: string): void {
    stream.cork()
    this.server.handleUpgrade(request, stream, head, (ws) => {
      const socket = this.attach(ws, stream, address)
      // The welcome then shares the handshake's write. Otherwise it follows, since a program that
      // awaits `open` before it listens would always miss it.
      if (this.isCrowded) socket.flush()
    })
    stream.uncork()
  }

  droppedSlowReader({ address }: WsSocket): void {
    this.slowReadersDropped++
    this.options.log.warn({ address }, 'dropped a reader that fell too far behind')
  }

  /** Gives sockets that are closing a moment to finish, then cuts the rest. */
  async close(): Promise<void> {
    clearInterval(this.heartbeat)
    const cut = setTimeout(
      () => this.sockets.forEach(({ ws }) => ws.terminate()),
      CLOSE_PATIENCE_MS,
    )
    const closed = ({ ws }: WsSocket): Promise<unknown> =>
      new Promise((resolve) => ws.once('close', resolve))
    await Promise.all([...this.sockets].map(closed))
    clearTimeout(cut)
  }

  private attach(ws: WebSocket, stream: Duplex, address: string): WsSocket {
    const socket = new WsSocket(ws, stream, address, this)
    const listener = this.options.accept(socket)
    this.sockets.add(socket)

    // What `ws` does with a chunk happens between these two. A flood of frames that are dropped,
    // or that never make a message, shows nowhere else.
    socket.limitTime(this.options.limits.socketTime)
    let readingSince = 0
    stream.prependListener('data', () => (readingSince = performance.now()))
    stream.on('data', () => {
      // Any bytes are a sign of life, also those of a long message that holds up the pong.
      socket.silentBeats = 0
      socket.spend(performance.now() - readingSince)
    })
    ws.on('ping', (payload) => socket.sendFrame(pongFrame(payload)))
    ws.on('message', (data: Buffer) => {
      this.messagesReceived++
      const text = data.toString()
      const handedAt = performance.now()
      try {
        listener.received(text)
      } catch (error) {
        this.options.log.error({ err: error }, 'a message could not be handled')
        socket.close(INTERNAL_ERROR)
      }
      // The relay keeps its own account.
      readingSince += performance.now() - handedAt
    })
    const closed = guarded(
      () => listener.closed(),
      (error) => this.options.log.error({ err: error }, 'a close could not be handled'),
    )
    // `ws` has already begun to close with the right code, which a rude peer may never answer.
    ws.on('error', closed)
    ws.on('close', () => {
      this.sockets.delete(socket)
      closed()
    })
    return socket
  }

  private beat(): void {
    for (const socket of this.sockets) {
      if (++socket.silentBeats > SILENT_BEATS_ALLOWED) socket.ws.terminate()
      else if (socket.silentBeats === SILENT_BEATS_ALLOWED) socket.ws.ping()
    }
  }
}
