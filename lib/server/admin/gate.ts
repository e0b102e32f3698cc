import type { Logger } from 'pino'
import type { Login } from '@/lib/protocol/admin'
import type { Clock } from '@/lib/relay/token-bucket'
import { bearerToken, HttpError, type Exchange } from '@/lib/server/http/exchange'
import type { Database } from '@/lib/server/storage/database'
import { LoginThrottle, RETRY_SECONDS } from './login-throttle'
import { Logins } from './logins'
import { matchesHash, storedHash } from './password'

export interface GateOptions {
  database: Database
  log: Logger
  now: Clock
  /** Milliseconds since 1970. */
  date: () => number
}

/**
 * Trades the password for a key. The key travels in a header and not in a cookie, which a browser
 * would also send on another site's behalf, and to every other port of the same machine.
 */
export class Gate {
  private readonly logins: Logins
  private guarded?: { hash: string; throttle: LoginThrottle }

  constructor(private readonly options: GateOptions) {
    this.logins = new Logins(options.date)
  }

  async signIn({ address, response }: Exchange, password: string): Promise<Login> {
    const { database, log } = this.options
    const hash = storedHash(database)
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
    return { key: this.logins.open(hash) }
  }

  requireLogin({ request }: Exchange): void {
    const key = bearerToken(request)
    if (key && this.logins.isOpen(key, storedHash(this.options.database))) return
    throw new HttpError(401, 'This needs an admin login.')
  }

  signOut({ request }: Exchange): void {
    this.logins.close(bearerToken(request) ?? '')
  }

  /** Guesses at an old password are forgotten, so a reset also ends a lock-out. */
  private throttleFor(hash: string): LoginThrottle {
    if (this.guarded?.hash !== hash) {
      this.guarded = { hash, throttle: new LoginThrottle(this.options.now) }
    }
    return this.guarded.throttle
  }
}
