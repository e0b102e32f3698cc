import { createHash, randomBytes } from 'node:crypto'

const LIFETIME_MS = 12 * 3_600_000
const MAX_LOGINS = 100

const digest = (key: string): string => createHash('sha256').update(key).digest('hex')

/** Who is signed in. Each login is tied to the password it was made with, so a reset ends it. */
export class Logins {
  /** Oldest first, and by digest, so that the time a look-up takes says nothing of a key. */
  private readonly logins = new Map<string, { passwordHash: string; expiresAt: number }>()

  /** `date` is the calendar's clock, which runs on while a laptop sleeps. */
  constructor(private readonly date: () => number) {}

  /** Returns the key. */
  open(passwordHash: string): string {
    const [oldest = ''] = this.logins.keys()
    if (this.logins.size >= MAX_LOGINS) this.logins.delete(oldest)

    const key = randomBytes(32).toString('base64url')
    this.logins.set(digest(key), { passwordHash, expiresAt: this.date() + LIFETIME_MS })
    return key
  }

  isOpen(key: string, passwordHash: string): boolean {
    const login = this.logins.get(digest(key))
    return login?.passwordHash === passwordHash && this.date() < login.expiresAt
  }

  close(key: string): void {
    this.logins.delete(digest(key))
  }
}
