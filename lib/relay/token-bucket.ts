/** Milliseconds from any fixed moment. */
export type Clock = () => number

/** An allowance that starts full and refills steadily. */
export class TokenBucket {
  private level: number
  private refilledAt: number

  constructor(
    private readonly capacity: number,
    private readonly perSecond: number,
    private readonly now: Clock,
  ) {
    this.level = capacity
    this.refilledAt = now()
  }

  get empty(): boolean {
    return this.refill() < 1
  }

  get full(): boolean {
    return this.refill() >= this.capacity
  }

  /** `savedMs` lets it fill past its capacity, by that much time's worth. */
  take(savedMs = 0): boolean {
    if (this.refill(savedMs) < 1) return false
    this.level -= 1
    return true
  }

  private refill(savedMs = 0): number {
    const now = this.now()
    const gained = ((now - this.refilledAt) / 1000) * this.perSecond
    this.refilledAt = now
    const most = this.capacity + (savedMs / 1000) * this.perSecond
    this.level = Math.max(this.level, Math.min(most, this.level + gained))
    return this.level
  }
}
