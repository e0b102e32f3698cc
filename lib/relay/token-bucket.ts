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
    return this.refill() === this.capacity
  }

  take(): boolean {
    if (this.empty) return false
    this.level -= 1
    return true
  }

  private refill(): number {
    const now = this.now()
    const gained = ((now - this.refilledAt) / 1000) * this.perSecond
    this.refilledAt = now
    this.level = Math.min(this.capacity, this.level + gained)
    return this.level
  }
}
