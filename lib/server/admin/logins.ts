import { createHash, randomBytes } from 'node:crypto'
import { LOGIN_MS, type LoginBook } from '@/lib/server/storage/installation'

/** Keys are kept by digest, so that neither the store nor a look-up's time tells of one. */
const digest = (key: string): string => createHash('sha256').update(key).digest('hex')

/** Who is signed in. Each login is tied to the password it was made with, so a reset ends it. */
export class Logins {
  constructor(
    private readonly book: LoginBook,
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
