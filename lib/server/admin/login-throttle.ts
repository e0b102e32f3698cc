import { GuessLimiter } from '@/lib/relay/guess-limiter'
import { TokenBucket, type Clock } from '@/lib/relay/token-bucket'

/** Seconds until a spent allowance has room for one more try. */
export const RETRY_SECONDS = 30

const PER_ADDRESS = { allowance: 10, perSecond: 1 / RETRY_SECONDS }
/** Well above one address's share, so that one guesser cannot lock everybody else out. */
const OVERALL = { allowance: 50, perSecond: 1 / 5 }

export type Outcome = 'right' | 'wrong' | 'throttled'

/** Limits wrong passwords, by address and overall. Right ones are free. */
export class LoginThrottle {
  private readonly byAddress: GuessLimiter
  private readonly overall: TokenBucket
  private queue: Promise<unknown> = Promise.resolve()

  constructor(now: Clock) {
    this.byAddress = new GuessLimiter(PER_ADDRESS.allowance, PER_ADDRESS.perSecond, now)
    this.overall = new TokenBucket(OVERALL.allowance, OVERALL.perSecond, now)
  }

  /** Attempts take turns: each is counted before the next is let in, and hashing takes one core. */
  attempt(address: string, isRight: () => Promise<boolean>): Promise<Outcome> {
    const outcome = this.queue.then(() => this.judge(address, isRight))
    this.queue = outcome.catch(() => {})
    return outcome
  }

  private async judge(address: string, isRight: () => Promise<boolean>): Promise<Outcome> {
    if (this.byAddress.blocks(address) || this.overall.empty) return 'throttled'
    if (await isRight()) return 'right'
    this.byAddress.missed(address)
    this.overall.take()
    return 'wrong'
  }
}
