import type { Logger } from 'pino'
import type { ServiceDraft, ServiceEdit } from '@/lib/protocol/admin'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import type { Service, TokenRole } from '@/lib/protocol/service'
import { explainSystemError, logged } from '@/lib/protocol/system-error'
import { HttpError } from '@/lib/server/http/exchange'
import type { Hub } from '@/lib/server/hub'
import type { Awaitable } from '@/lib/server/storage/installation'

/** What an administrator can do. A change has reached the relay by the time it returns. */
export class ServiceDesk {
  constructor(
    private readonly hub: Hub,
    private readonly log: Logger,
  ) {}

  add(draft: ServiceDraft): Promise<Service> {
    return this.apply('service added', () => this.hub.services.add(draft))
  }

  async edit(id: string, edit: ServiceEdit): Promise<Service> {
    await this.find(id)
    return this.apply('service changed', () => this.hub.services.update(id, edit))
  }

  async rotate(id: string, role: TokenRole): Promise<Service> {
    await this.find(id)
    return this.apply(`${role} token rotated`, () => this.hub.services.rotate(id, [role]))
  }

  async remove(id: string): Promise<void> {
    const service = await this.find(id)
    await this.apply('service removed', async () => {
      await this.hub.services.remove(id)
      return service
    })
  }

  private async find(id: string): Promise<Service> {
    const service = (await this.hub.services.list()).find((known) => known.id === id)
    if (!service) throw new HttpError(404, 'That service no longer exists.')
    return service
  }

  private async apply(event: string, write: () => Awaitable<Service>): Promise<Service> {
    const service = await this.save(write)
    this.hub.relay.syncServices()
    this.log.info({ service: service.name }, event)
    return service
  }

  private async save(write: () => Awaitable<Service>): Promise<Service> {
    try {
      return await write()
    } catch (error) {
      const advice = explainSystemError(error)
      if (!advice && error instanceof UserError) throw error
      this.log.error(logged(error), 'a service could not be saved')
      throw new HttpError(503, `The change could not be saved: ${advice ?? errorMessage(error)}`)
    }
  }
}
