import type { Logger } from 'pino'
import type { Login } from '@/lib/protocol/admin'
import { bearerToken, HttpError, type Exchange } from '@/lib/server/http/exchange'
import type { Installation } from '@/lib/server/storage/installation'
import { LoginThrottle, RETRY_SECONDS } from './login-throttle'
import { Logins } from './logins'
import { matchesHash, storedHash } from './password'

export interface GateOptions {
  installation: Installation
  log: Logger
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
