import type { Guesses, Installation } from '@/lib/server/storage/installation'

/** Seconds until a spent allowance has room for one more try. */
export const RETRY_SECONDS = 30

const PER_ADDRESS = { allowance: 10, perSecond: 1 / RETRY_SECONDS }
/** Well above one address's share, so that one guesser cannot lock everybody else out. */
const OVERALL = { allowance: 50, perSecond: 1 / 5 }
/** Attempts that wait for their turn. */
const MOST_WAITING = 100
const EVERYONE = 'everyone'

export type Outcome = 'right' | 'wrong' | 'throttled'

/** Limits wrong passwords, by address and overall. Right ones are free. */
export class LoginThrottle {
  private readonly byAddress: Guesses
  private readonly overall: Guesses
  private queue: Promise<unknown> = Promise.resolve()
  private waiting = 0

  constructor(installation: Installation, passwordHash: string) {
    this.byAddress = installation.guessesAt(`${passwordHash} by address`, PER_ADDRESS)
    this.overall = installation.guessesAt(`${passwordHash} overall`, OVERALL)
  }

  /** Attempts take turns: each is counted before the next is let in, and hashing takes one core. */
  attempt(address: string, isRight: () => Promise<boolean>): Promise<Outcome> {
    if (this.waiting === MOST_WAITING) return Promise.resolve('throttled')
    this.waiting++
    const outcome = this.queue.then(() => this.judge(address, isRight))
    this.queue = outcome.catch(() => {}).then(() => this.waiting--)
    return outcome
  }

  private async judge(address: string, isRight: () => Promise<boolean>): Promise<Outcome> {
    if (await this.byAddress.blocks(address)) return 'throttled'
    if (await this.overall.blocks(EVERYONE)) return 'throttled'
    if (await isRight()) return 'right'
    await this.byAddress.missed(address)
    await this.overall.missed(EVERYONE)
    return 'wrong'
  }
}
