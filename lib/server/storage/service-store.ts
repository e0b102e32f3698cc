import { randomUUID } from 'node:crypto'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { Service, type TokenRole } from '@/lib/protocol/service'
import { Flag, type Database } from './database'

export type NewService = Pick<Service, 'name'> & Partial<Omit<Service, 'id'>>
export type ServiceChanges = Partial<Omit<Service, 'id'>>

const Row = Service.extend({ guests: Flag, show: Flag })

const sameName = (a: string, b: string): boolean =>
  a.trim().normalize().toLowerCase() === b.trim().normalize().toLowerCase()

/** The services, as this process and any other has left them. */
export class ServiceStore {
  private cached?: { services: readonly Service[]; foreignChanges: number }

  constructor(private readonly database: Database) {}

  /** Oldest first. The same array for as long as nothing has changed. */
  list(): readonly Service[] {
    const { foreignChanges } = this.database
    return this.cached?.foreignChanges === foreignChanges ? this.cached.services : this.reload()
  }

  /** For the relay, which must carry on when the disk does not. */
  listOrLastKnown(): readonly Service[] {
    try {
      return this.list()
    } catch (error) {
      if (!this.cached) throw error
      return this.cached.services
    }
  }

  named(name: string): Service {
    const service = this.list().find((known) => sameName(known.name, name))
    if (service) return service
    const names = this.list().map((known) => `"${known.name}"`)
    throw new UserError(`No service is named "${name}". There are: ${names.join(', ') || 'none'}.`)
  }

  add(wanted: NewService): Service {
    return this.save({
      id: randomUUID(),
      name: wanted.name,
      hostToken: wanted.hostToken ?? randomUUID(),
      clientToken: wanted.clientToken ?? randomUUID(),
      guests: wanted.guests ?? false,
      show: wanted.show ?? false,
    })
  }

  update(id: string, changes: ServiceChanges): Service {
    const service = this.list().find((known) => known.id === id)
    if (!service) throw new UserError('That service no longer exists.')
    return this.save({ ...service, ...changes })
  }

  rotate(id: string, roles: readonly TokenRole[]): Service {
    return this.update(id, {
      ...(roles.includes('host') && { hostToken: randomUUID() }),
      ...(roles.includes('client') && { clientToken: randomUUID() }),
    })
  }

  remove(id: string): void {
    this.database.run('DELETE FROM services WHERE id = ?', id)
    for (const table of ['show_settings', 'retention']) {
      this.database.run(`DELETE FROM ${table} WHERE service_id = ?`, id)
    }
    this.reload()
  }

  private reload(): readonly Service[] {
    const { foreignChanges } = this.database
    const services = this.database.all(
      Row,
      `SELECT id, name, host_token AS hostToken, client_token AS clientToken, guests, show
       FROM services ORDER BY rowid`,
    )
    this.cached = { services, foreignChanges }
    return services
  }

  private save(candidate: Service): Service {
    const parsed = Service.safeParse(candidate)
    if (!parsed.success) throw new UserError(describeProblem(parsed.error))
    const service = parsed.data
    this.refuseClashes(service)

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
    this.reload()
    return service
  }

  private refuseClashes({ id, name, hostToken, clientToken }: Service): void {
    if (hostToken === clientToken) throw new UserError('The host and client tokens must differ.')
    for (const other of this.list()) {
      if (other.id === id) continue
      if (sameName(other.name, name)) {
        throw new UserError(`A service named "${other.name}" already exists.`)
      }
      const taken = [other.hostToken, other.clientToken]
      if (taken.includes(hostToken) || taken.includes(clientToken)) {
        throw new UserError(`That token already belongs to the service "${other.name}".`)
      }
    }
  }
}
