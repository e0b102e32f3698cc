import type { Duplex } from 'node:stream'
import { WebSocket } from 'ws'
import type { Packet, PeerSocket } from '@/lib/relay/peer'
import { TimeShare, type Allowance, type Overtime } from '@/lib/relay/rate-limits'

export interface Outlet {
  readonly flusher: Flusher
  readonly maxUnsentBytes: number
  readonly overtime: Overtime
  /** There are so many sockets that it pays to save writes. */
  readonly isCrowded: boolean
  /** A count for the metrics. */
  messagesSent: number
  droppedSlowReader(socket: WsSocket): void
}

/** How long an unhurried packet waits for others to share its write. */
const UNHURRIED_MS = 5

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
  /** What is queued goes out at the end of this turn. */
  private isDue = false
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
    const mayWait = packet.isUnhurried && this.outlet.isCrowded
    this.sendFrame((packet.frame ??= textFrame(packet.text)), mayWait)
  }

  sendFrame(frame: Uint8Array, mayWait = false): void {
    if (!mayWait) this.makeDue()
    if (this.queuedBytes === 0) {
      if (mayWait) setTimeout(() => this.makeDue(), UNHURRIED_MS).unref()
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

  private makeDue(): void {
    if (!this.isDue) this.outlet.flusher.schedule(this)
    this.isDue = true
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
    this.isDue = false
  }
}

export interface Flushable {
  flush(): void
}

/** Above this, copying frames together costs more than handing them over one by one. */
const LARGEST_JOIN = 256 * 1024

/** Gives each socket one write for each turn of the event loop, however many messages it got. */
export class Flusher {
  private waiting: Flushable[] = []
  private lastJoin?: { frames: Uint8Array[]; joined: Uint8Array[] }

  schedule(socket: Flushable): void {
    if (this.waiting.push(socket) === 1) setImmediate(() => this.flush())
  }

  /** After a burst of broadcasts every socket holds the same frames, so one copy serves all. */
  join(frames: Uint8Array[], bytes: number): Uint8Array[] {
    if (frames.length === 1 || bytes > LARGEST_JOIN) return frames
    const last = this.lastJoin
    if (last?.frames.length === frames.length && frames.every((f, at) => f === last.frames[at])) {
      return last.joined
    }
    this.lastJoin = { frames, joined: [Buffer.concat(frames, bytes)] }
    return this.lastJoin.joined
  }

  private flush(): void {
    const sockets = this.waiting
    this.waiting = []
    for (const socket of sockets) socket.flush()
    this.lastJoin = undefined
  }
}

// Frames from a server are not masked (RFC 6455, 5.2), so the same bytes suit every socket.

const FINAL = 0x80
const TEXT = 0x1
const PONG = 0xa
const LONGEST_SHORT = 125
const LENGTH_IN_16_BITS = 126
const LENGTH_IN_64_BITS = 127

function textFrame(text: string): Buffer {
  const length = Buffer.byteLength(text)
  const frame = emptyFrame(TEXT, length)
  frame.write(text, frame.length - length)
  return frame
}

export function pongFrame(payload: Buffer): Buffer {
  const frame = emptyFrame(PONG, payload.length)
  payload.copy(frame, frame.length - payload.length)
  return frame
}

function emptyFrame(opcode: number, length: number): Buffer {
  const lengthBytes = length <= LONGEST_SHORT ? 0 : length <= 0xffff ? 2 : 8
  const frame = Buffer.allocUnsafe(2 + lengthBytes + length)
  frame[0] = FINAL | opcode
  if (lengthBytes === 0) {
    frame[1] = length
  } else if (lengthBytes === 2) {
    frame[1] = LENGTH_IN_16_BITS
    frame.writeUInt16BE(length, 2)
  } else {
    frame[1] = LENGTH_IN_64_BITS
    frame.writeBigUInt64BE(BigInt(length), 2)
  }
  return frame
}
