import { createHash, randomBytes } from 'node:crypto'
import type { Logger } from 'pino'
import type { Login } from '@/lib/protocol/admin'
import { bearerToken, HttpError, type Exchange } from '@/lib/server/http/exchange'
import {
  LOGIN_MS,
  type Guesses,
  type Installation,
  type LoginStore,
} from '@/lib/server/storage/installation'
import { matchesHash, storedHash } from './password'

export interface AdminAuthOptions {
  installation: Installation
  log: Logger
  /** Milliseconds since 1970. */
  date: () => number
}

/**
 * Trades the password for a key. The key travels in a header and not in a cookie, which a browser
 * would also send on another site's behalf, and to every other port of the same machine.
 */
export class AdminAuth {
  private readonly logins: Logins
  private guarded?: { hash: string; throttle: LoginThrottle }

  constructor(private readonly options: AdminAuthOptions) {
    this.logins = new Logins(options.installation.logins, options.date)
  }

  async signIn({ address, response }: Exchange, password: string): Promise<Login> {
    const { installation, log } = this.options
    const hash = await storedHash(installation.settings)
    const outcome = await this.throttleFor(hash).attempt(address, () => matchesHash(password, hash))

    if (outcome === 'throttled') {
      response.setHeader('retry-after', RETRY_SECONDS)
      throw new HttpError(429, `Too many wrong passwords. Try again in ${RETRY_SECONDS} seconds.`)
    }
    if (outcome === 'wrong') {
      log.warn({ address }, 'wrong admin password')
      throw new HttpError(401, 'That is not the password.')
    }
    log.info({ address }, 'admin signed in')
    return { key: await this.logins.open(hash) }
  }

  async requireLogin({ request }: Exchange): Promise<void> {
    const key = bearerToken(request)
    const { settings } = this.options.installation
    if (key && (await this.logins.isOpen(key, await storedHash(settings)))) return
    throw new HttpError(401, 'This needs an admin login.')
  }

  signOut({ request }: Exchange): Promise<void> {
    return this.logins.close(bearerToken(request) ?? '')
  }

  /** Guesses at an old password are forgotten, so a reset also ends a lock-out. */
  private throttleFor(hash: string): LoginThrottle {
    if (this.guarded?.hash !== hash) {
      this.guarded = { hash, throttle: new LoginThrottle(this.options.installation, hash) }
    }
    return this.guarded.throttle
  }
}

/** Keys are kept by digest, so that neither the store nor a look-up's time tells of one. */
const digest = (key: string): string => createHash('sha256').update(key).digest('hex')

/** Who is signed in. Each login is tied to the password it was made with, so a reset ends it. */
export class Logins {
  constructor(
    private readonly book: LoginStore,
    /** The calendar's clock, which runs on while a laptop sleeps. */
    private readonly date: () => number,
  ) {}

  /** Returns the key. */
  async open(passwordHash: string): Promise<string> {
    const key = randomBytes(32).toString('base64url')
    await this.book.put(digest(key), { passwordHash, expiresAt: this.date() + LOGIN_MS })
    return key
  }

  async isOpen(key: string, passwordHash: string): Promise<boolean> {
    const login = await this.book.get(digest(key))
    if (login?.passwordHash !== passwordHash) return false
    // Both ways, so that a clock which is set far back ends a login and does not prolong it.
    return Math.abs(this.date() - (login.expiresAt - LOGIN_MS)) < LOGIN_MS
  }

  async close(key: string): Promise<void> {
    await this.book.delete(digest(key))
  }
}

/** Seconds until a spent allowance has room for one more try. */
const RETRY_SECONDS = 30

const PER_ADDRESS = { allowance: 10, perSecond: 1 / RETRY_SECONDS }
/** Well above one address's share, so that one guesser cannot lock everybody else out. */
const OVERALL = { allowance: 50, perSecond: 1 / 5 }
/** Attempts that wait for their turn. */
const MOST_WAITING = 100
const EVERYONE = 'everyone'

type LoginOutcome = 'right' | 'wrong' | 'throttled'

/** Limits wrong passwords, by address and overall. Right ones are free. */
class LoginThrottle {
  private readonly byAddress: Guesses
  private readonly overall: Guesses
  private queue: Promise<unknown> = Promise.resolve()
  private waiting = 0

  constructor(installation: Installation, passwordHash: string) {
    this.byAddress = installation.guessesAt(`${passwordHash} by address`, PER_ADDRESS)
    this.overall = installation.guessesAt(`${passwordHash} overall`, OVERALL)
  }

  /** Attempts take turns: each is counted before the next is let in, and hashing takes one core. */
  attempt(address: string, isRight: () => Promise<boolean>): Promise<LoginOutcome> {
    if (this.waiting === MOST_WAITING) return Promise.resolve('throttled')
    this.waiting++
    const outcome = this.queue.then(() => this.judge(address, isRight))
    this.queue = outcome.catch(() => {}).then(() => this.waiting--)
    return outcome
  }

  private async judge(address: string, isRight: () => Promise<boolean>): Promise<LoginOutcome> {
    if (await this.byAddress.blocks(address)) return 'throttled'
    if (await this.overall.blocks(EVERYONE)) return 'throttled'
    if (await isRight()) return 'right'
    await this.byAddress.missed(address)
    await this.overall.missed(EVERYONE)
    return 'wrong'
  }
}
