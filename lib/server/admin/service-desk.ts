import type { Logger } from 'pino'
import type { LiveService, LiveSession, ServiceDraft, ServiceEdit } from '@/lib/protocol/admin'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import type { Service, TokenRole } from '@/lib/protocol/service'
import type { Room } from '@/lib/relay/room'
import type { SessionRecord } from '@/lib/relay/session-store'
import { HttpError } from '@/lib/server/http/exchange'
import type { Hub } from '@/lib/server/hub'

/** What an administrator can see and do. A change has reached the relay by the time it returns. */
export class ServiceDesk {
  constructor(
    private readonly hub: Hub,
    private readonly log: Logger,
  ) {}

  list(): LiveService[] {
    this.hub.relay.syncServices()
    return this.hub.relay.rooms.map(describeRoom)
  }

  add(draft: ServiceDraft): Service {
    return this.apply('service added', () => this.hub.services.add(draft))
  }

  edit(id: string, edit: ServiceEdit): Service {
    this.find(id)
    return this.apply('service changed', () => this.hub.services.update(id, edit))
  }

  rotate(id: string, role: TokenRole): Service {
    this.find(id)
    return this.apply(`${role} token rotated`, () => this.hub.services.rotate(id, [role]))
  }

  remove(id: string): void {
    const service = this.find(id)
    this.apply('service removed', () => {
      this.hub.services.remove(id)
      return service
    })
  }

  private find(id: string): Service {
    const service = this.hub.services.list().find((known) => known.id === id)
    if (!service) throw new HttpError(404, 'That service no longer exists.')
    return service
  }

  private apply(event: string, write: () => Service): Service {
    const service = this.save(write)
    this.hub.relay.syncServices()
    this.log.info({ service: service.name }, event)
    return service
  }

  private save(write: () => Service): Service {
    try {
      return write()
    } catch (error) {
      if (error instanceof UserError) throw error
      this.log.error({ err: error }, 'a service could not be saved')
      throw new HttpError(503, `The change could not be saved: ${errorMessage(error)}.`)
    }
  }
}

function describeRoom({ service, session, host, clients, guestCount }: Room): LiveService {
  return {
    ...service,
    connected: { host: host !== undefined, clients: clients.size, guests: guestCount },
    session: session ? describeSession(session.record) : null,
  }
}

function describeSession({ code, startedAt, resumable }: SessionRecord): LiveSession {
  return { code, startedAt, resumable }
}
