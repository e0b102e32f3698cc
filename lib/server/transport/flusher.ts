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
