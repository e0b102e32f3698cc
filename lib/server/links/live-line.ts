import type { WebSocket } from 'ws'
import { MAX_FRAME_BYTES, NEXT, type LiveNews } from '@/lib/protocol/live'

/** One on its way while the page decodes the other. */
const MOST_UNANSWERED = 2
/** Only a page that answers what it has not read can leave more unsent. */
const MOST_UNSENT_BYTES = 4 * MAX_FRAME_BYTES

/** A page's live socket. A page that falls behind gets the newest item next, and misses the rest. */
export class LiveLine {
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
