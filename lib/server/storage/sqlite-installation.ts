import { dirname } from 'node:path'
import { GuessLimiter, type Clock } from '@/lib/relay/rate-limits'
import { Database } from './database'
import {
  LOGIN_MS,
  type Guesses,
  type GuessRate,
  type Installation,
  type LoginBook,
  type StoredLogin,
} from './installation'
import { ServiceStore } from './service-store'
import { SqliteSettings } from './settings'
import { SqliteArchive } from './sqlite-archive'

const MAX_LOGINS = 100

/** The data folder's database. It has one server, so logins and guesses stay in its memory. */
export class SqliteInstallation implements Installation {
  readonly place: string
  readonly database: Database
  readonly services: ServiceStore
  readonly settings: SqliteSettings
  readonly archive: SqliteArchive
  readonly logins: LoginBook

  constructor(
    path: string,
    private readonly now: Clock = () => performance.now(),
  ) {
    this.place = dirname(path)
    this.database = new Database(path)
    this.services = new ServiceStore(this.database)
    this.settings = new SqliteSettings(this.database)
    this.logins = loginsInMemory(now)
    this.archive = new SqliteArchive(this.database)
  }

  guessesAt(_secret: string, { allowance, perSecond }: GuessRate): Guesses {
    return new GuessLimiter(allowance, perSecond, this.now)
  }

  close(): void {
    this.database.close()
  }
}

function loginsInMemory(now: Clock): LoginBook {
  const logins = new Map<string, { login: StoredLogin; until: number }>()
  return {
    get(id) {
      const kept = logins.get(id)
      return kept && now() < kept.until ? kept.login : undefined
    },
    put(id, login) {
      const [oldest = ''] = logins.keys()
      if (logins.size >= MAX_LOGINS) logins.delete(oldest)
      logins.set(id, { login, until: now() + LOGIN_MS })
    },
    delete: (id) => void logins.delete(id),
  }
}
