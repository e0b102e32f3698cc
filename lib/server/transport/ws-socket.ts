import type { Duplex } from 'node:stream'
import { WebSocket } from 'ws'
import type { Packet, PeerSocket } from '@/lib/relay/socket'
import { TimeShare, type Allowance, type Overtime } from '@/lib/relay/time-share'
import type { Flushable, Flusher } from './flusher'
import { textFrame } from './frame'

export interface Outlet {
  readonly flusher: Flusher
  readonly maxUnsentBytes: number
  readonly overtime: Overtime
  /** A count for the metrics. */
  messagesSent: number
  droppedSlowReader(socket: WsSocket): void
}

/** `ws` has one size limit for a whole server, but keeps a copy of it with each socket. */
interface WithReceiver {
  _receiver: { _maxPayload: number }
}

/** Reads through `ws`, and writes ready-made frames straight to the stream under it. */
export class WsSocket implements PeerSocket, Flushable {
  /** Heartbeats since the peer was last heard. */
  silentBeats = 0
  readonly openedAt = performance.now()
  private share?: TimeShare
  private pauses = 0
  private pausedMs = 0
  private frames: Uint8Array[] = []
  private queuedBytes = 0
  /** The largest unsent frame does not count, or no message could be larger than the limit. */
  private largestUnsent = 0

  constructor(
    readonly ws: WebSocket,
    private readonly stream: Duplex,
    readonly address: string,
    private readonly outlet: Outlet,
  ) {}

  get unsentBytes(): number {
    return this.queuedBytes + this.stream.writableLength
  }

  send(packet: Packet): void {
    this.outlet.messagesSent++
    this.sendFrame((packet.frame ??= textFrame(packet.text)))
  }

  sendFrame(frame: Uint8Array): void {
    if (this.queuedBytes === 0) {
      this.outlet.flusher.schedule(this)
      this.largestUnsent = Math.min(this.largestUnsent, this.stream.writableLength)
    }
    this.frames.push(frame)
    this.queuedBytes += frame.length
    this.largestUnsent = Math.max(this.largestUnsent, frame.length)
    if (this.unsentBytes - this.largestUnsent > this.outlet.maxUnsentBytes) this.dropIfSlow()
  }

  flush(): void {
    const { frames, queuedBytes } = this
    this.discardQueue()
    if (queuedBytes === 0 || this.ws.readyState !== WebSocket.OPEN) return
    for (const chunk of this.outlet.flusher.join(frames, queuedBytes)) this.stream.write(chunk)
  }

  close(code: number): void {
    this.flush()
    this.ws.close(code)
  }

  pause(): () => void {
    const pausedAt = performance.now()
    if (this.pauses++ === 0) this.ws.pause()
    return () => {
      // The silence was not the peer's.
      this.silentBeats = 0
      this.pausedMs += performance.now() - pausedAt
      if (--this.pauses === 0) this.ws.resume()
    }
  }

  takePausedMs(): number {
    const { pausedMs } = this
    this.pausedMs = 0
    return pausedMs
  }

  limitTime(allowance: Allowance): void {
    this.share = new TimeShare(allowance, this.outlet.overtime)
  }

  /** Reading a chunk of its frames took this long. */
  spend(ms: number): void {
    const restMs = this.share?.spend(ms)
    if (restMs) setTimeout(this.pause(), restMs).unref()
  }

  limitMessageSize(bytes: number): void {
    ;(this.ws as unknown as WithReceiver)._receiver._maxPayload = bytes
  }

  private dropIfSlow(): void {
    // What merely piled up within this turn may go out at once, and then the reader is not slow.
    this.flush()
    if (this.stream.destroyed) return
    if (this.unsentBytes - this.largestUnsent <= this.outlet.maxUnsentBytes) return
    this.outlet.droppedSlowReader(this)
    this.ws.terminate()
  }

  private discardQueue(): void {
    this.frames = []
    this.queuedBytes = 0
  }
}
