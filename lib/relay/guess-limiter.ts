import { TokenBucket, type Clock } from './token-bucket'

const FIRST_SWEEP_AT = 1024

/** Counts wrong guesses by address. Right ones are free, since a whole audience shares one. */
export class GuessLimiter {
  private readonly buckets = new Map<string, TokenBucket>()
  private sweepAt = FIRST_SWEEP_AT

  constructor(
    private readonly allowance: number,
    private readonly perSecond: number,
    private readonly now: Clock,
  ) {}

  blocks(address: string): boolean {
    return this.buckets.get(address)?.empty ?? false
  }

  missed(address: string): void {
    const bucket =
      this.buckets.get(address) ?? new TokenBucket(this.allowance, this.perSecond, this.now)
    bucket.take()
    this.buckets.set(address, bucket)
    if (this.buckets.size >= this.sweepAt) this.sweep()
  }

  private sweep(): void {
    for (const [address, bucket] of this.buckets) {
      if (bucket.full) this.buckets.delete(address)
    }
    this.sweepAt = Math.max(FIRST_SWEEP_AT, this.buckets.size * 2)
  }
}
