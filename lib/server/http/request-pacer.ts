import { TokenBucket, type Clock } from '@/lib/relay/rate-limits'

/** Lets a burst of requests through at once, and the rest at a steady rate, in the order they came. */
export class RequestPacer {
  private readonly bucket: TokenBucket
  /** A set, so that one whose sender has left gives up its place at no cost. */
  private readonly waiting = new Set<() => void>()
  private timer?: ReturnType<typeof setInterval>

  constructor(
    burst: number,
    private readonly perSecond: number,
    now: Clock = () => performance.now(),
  ) {
    this.bucket = new TokenBucket(burst, perSecond, now)
  }

  /** Resolves when it is this request's turn, or as soon as its response closes. */
  turnOf(response: {
    once(event: 'close', listener: () => void): void
  }): Promise<void> | undefined {
    if (this.waiting.size === 0 && this.bucket.take()) return
    this.timer ??= setInterval(() => this.admit(), 1000 / this.perSecond).unref()
    return new Promise((resolve) => {
      const release = (): void => {
        this.waiting.delete(release)
        resolve()
      }
      this.waiting.add(release)
      response.once('close', release)
    })
  }

  private admit(): void {
    for (const release of this.waiting) {
      if (!this.bucket.take()) return
      release()
    }
    clearInterval(this.timer)
    this.timer = undefined
  }
}
