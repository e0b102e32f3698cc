// The socket: it carries text to a service and back, and knows nothing of what it says.
import { WebSocket } from 'ws'

export interface ServiceSocketListener {
  heard(text: string): void
  /** Called once, and never after `close`. `status` is there if HTTP refused the connection. */
  ended(cause: string, status?: number): void
  opened(): void
}

const CONNECT_MS = 10_000
const PING_MS = 10_000
/** About two minutes of audio. */
const MOST_UNSENT_BYTES = 8 * 2 ** 20
/** Half a minute of audio in one event. The service sends it in fractions of a second. */
const LARGEST_EVENT_BYTES = 2 * 2 ** 20

export class ServiceSocket {
  isOpen = false
  private readonly socket: WebSocket
  private readonly heartbeat: ReturnType<typeof setInterval>
  private readonly waiting: string[] = []
  private waitingBytes = 0
  private isAlive = true
  private isOver = false

  constructor(
    url: URL,
    headers: Record<string, string>,
    private readonly listener: ServiceSocketListener,
  ) {
    const socket = (this.socket = new WebSocket(url, {
      headers,
      handshakeTimeout: CONNECT_MS,
      maxPayload: LARGEST_EVENT_BYTES,
      // One event for each turn of the event loop, since a whole answer comes in a burst.
      allowSynchronousEvents: false,
    }))
    this.heartbeat = setInterval(() => this.beat(), PING_MS)
    socket.on('open', () => {
      this.isOpen = true
      for (const text of this.waiting.splice(0)) socket.send(text)
      listener.opened()
    })
    socket.on('message', (data: Buffer) => {
      this.isAlive = true
      if (!this.isOver) listener.heard(String(data))
    })
    socket.on('pong', () => (this.isAlive = true))
    socket.on('unexpected-response', (_, { statusCode }) =>
      this.end(`status ${statusCode}`, statusCode),
    )
    socket.on('error', (error: NodeJS.ErrnoException) =>
      this.end(error.message || (error.code ?? '')),
    )
    socket.on('close', (code, reason) => this.end(String(reason) || `close code ${code}`))
  }

  /** What is sent before it has opened waits. */
  send(text: string): void {
    if (this.isOver) return
    const unsent = this.isOpen ? this.socket.bufferedAmount : (this.waitingBytes += text.length)
    if (unsent >= MOST_UNSENT_BYTES) this.end('the network is too slow')
    else if (this.isOpen) this.socket.send(text)
    else this.waiting.push(text)
  }

  close(): void {
    this.isOver = true
    clearInterval(this.heartbeat)
    this.socket.terminate()
  }

  private beat(): void {
    if (!this.isOpen) return
    if (!this.isAlive) return this.end('it stopped answering')
    this.isAlive = false
    this.socket.ping()
  }

  private end(cause: string, status?: number): void {
    if (this.isOver) return
    this.close()
    this.listener.ended(cause, status)
  }
}
