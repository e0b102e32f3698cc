import { dirname } from 'node:path'
import * as z from 'zod'
import { Service, type TokenRole } from '@/lib/protocol/service'
import { GuessLimiter, type Clock } from '@/lib/relay/rate-limits'
import { Database, Flag } from './database'
import {
  LOGIN_MS,
  type Guesses,
  type GuessRate,
  type Installation,
  type LoginStore,
  type Services,
  type SettingName,
  type Settings,
  type StoredLogin,
} from './installation'
import {
  changedService,
  freshTokens,
  newService,
  serviceNamed,
  type NewService,
  type ServiceChanges,
} from './service-rules'
import { SqliteArchive } from './sqlite-archive'

const MAX_LOGINS = 100

/** The data folder's database. It has one server, so logins and guesses stay in its memory. */
export class SqliteInstallation implements Installation {
  readonly place: string
  readonly database: Database
  readonly services: ServiceStore
  readonly settings: SqliteSettings
  readonly archive: SqliteArchive
  readonly logins: LoginStore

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

function loginsInMemory(now: Clock): LoginStore {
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

const ServiceRow = Service.extend({ guests: Flag, show: Flag })

/** The services, as this process and any other has left them. */
export class ServiceStore implements Services {
  private cached?: { services: readonly Service[]; foreignChanges: number }

  constructor(private readonly database: Database) {}

  list(): readonly Service[] {
    const { foreignChanges } = this.database
    return this.cached?.foreignChanges === foreignChanges ? this.cached.services : this.reload()
  }

  listOrLastKnown(): readonly Service[] {
    try {
      return this.list()
    } catch (error) {
      if (!this.cached) throw error
      return this.cached.services
    }
  }

  named(name: string): Service {
    return serviceNamed(this.list(), name)
  }

  add(wanted: NewService): Service {
    return this.change((services) => this.save(newService(services, wanted)))
  }

  addFirst(wanted: (services: readonly Service[]) => NewService): void {
    const settings = new SqliteSettings(this.database)
    if (settings.read('first_run_done')) return
    this.change((services) => {
      this.save(newService(services, wanted(services)))
      settings.write('first_run_done', 'yes')
    })
  }

  update(id: string, changes: ServiceChanges): Service {
    return this.change((services) => this.save(changedService(services, id, changes)))
  }

  rotate(id: string, roles: readonly TokenRole[]): Service {
    return this.update(id, freshTokens(roles))
  }

  remove(id: string): void {
    this.change(() => {
      this.database.run('DELETE FROM services WHERE id = ?', id)
      for (const table of ['show_settings', 'retention', 'sweeps']) {
        this.database.run(`DELETE FROM ${table} WHERE service_id = ?`, id)
      }
    })
  }

  /** Under the lock, so that no other process comes between the checks and the write. */
  private change<Result>(work: (services: readonly Service[]) => Result): Result {
    const result = this.database.transaction(() => work(this.list()))
    this.reload()
    return result
  }

  private reload(): readonly Service[] {
    const { foreignChanges } = this.database
    const services = this.database.all(
      ServiceRow,
      `SELECT id, name, host_token AS hostToken, client_token AS clientToken, guests, show
       FROM services ORDER BY rowid`,
    )
    this.cached = { services, foreignChanges }
    return services
  }

  private save(service: Service): Service {
    this.database.run(
      `INSERT INTO services (id, name, host_token, client_token, guests, show)
       VALUES (?1, ?2, ?3, ?4, ?5, ?6)
       ON CONFLICT (id) DO UPDATE
       SET name = ?2, host_token = ?3, client_token = ?4, guests = ?5, show = ?6`,
      service.id,
      service.name,
      service.hostToken,
      service.clientToken,
      Number(service.guests),
      Number(service.show),
    )
    return service
  }
}

const SettingRow = z.object({ value: z.string() })

export class SqliteSettings implements Settings {
  constructor(private readonly database: Database) {}

  read(name: SettingName): string | undefined {
    return this.database.all(SettingRow, 'SELECT value FROM settings WHERE name = ?', name)[0]
      ?.value
  }

  write(name: SettingName, value: string): void {
    this.database.run('INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)', name, value)
  }

  writeIfUnset(name: SettingName, value: string): boolean {
    return this.database.transaction(() => {
      if (this.read(name)) return false
      this.write(name, value)
      return true
    })
  }
}
