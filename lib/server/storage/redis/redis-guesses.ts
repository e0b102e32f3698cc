import { createHash } from 'node:crypto'
import * as z from 'zod'
import type { Guesses, GuessRate } from '@/lib/server/storage/installation'
import { decode, MaybeText } from './access'
import type { Redis } from './client'
import { KEYS } from './keys'

/**
 * An address's key lives until its allowance is whole again, so its time to live is its debt. A
 * guess is a look-up in a hash, in the same script, or a burst could outrun its own count. A full
 * Redis cannot count, but still answers. Only a clock that was set back makes a debt larger than
 * the allowance.
 */
const GUESS = `
  local debt, cost = math.max(redis.call('PTTL', ARGV[1]), 0), tonumber(ARGV[2])
  if debt > ARGV[3] * cost then
    debt = ARGV[3] * cost
    redis.call('PEXPIRE', ARGV[1], debt)
  end
  local isBlocked = debt > (ARGV[3] - 1) * cost
  local found = ARGV[4] == 'find' and redis.call('HGET', ARGV[5], ARGV[6])
  if ARGV[4] ~= 'peek' and not found and not isBlocked then
    redis.pcall('SET', ARGV[1], '', 'PX', debt + cost)
  end
  return { isBlocked and 1 or 0, found }`

const Outcome = z.tuple([z.int().transform(Boolean), MaybeText])
type Act = ['peek'] | ['miss'] | ['find', key: string, field: string]

/** Counts wrong guesses by address, for all nodes together. */
export class RedisGuesses implements Guesses {
  constructor(
    private readonly redis: Redis,
    private readonly secret: string,
    private readonly rate: GuessRate,
  ) {}

  async blocks(address: string): Promise<boolean> {
    const [isBlocked] = await this.guess(address, ['peek'])
    return isBlocked
  }

  async missed(address: string): Promise<void> {
    await this.guess(address, ['miss'])
  }

  /** Finds a code's service, and counts a miss if it has none. */
  async tryCode(
    address: string,
    code: string,
  ): Promise<{ isBlocked: boolean; serviceId?: string }> {
    const [isBlocked, found] = await this.guess(address, ['find', KEYS.codes, code])
    return { isBlocked, serviceId: found ? decode(z.string(), KEYS.codes, found) : undefined }
  }

  private guess(address: string, act: Act): Promise<z.infer<typeof Outcome>> {
    const { allowance, perSecond } = this.rate
    const id = createHash('sha256').update(`${this.secret} ${address}`).digest('hex')
    const costMs = Math.ceil(1000 / perSecond)
    return this.redis.ask(Outcome, ['eval', GUESS, 0, KEYS.guesses(id), costMs, allowance, ...act])
  }
}
