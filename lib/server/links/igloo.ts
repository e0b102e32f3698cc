import { Engine } from '@/lib/links/igloo/engine'
import { iglooPlugin, IglooRoom } from '@/lib/links/igloo/igloo-room'
import type { EngineAddress } from '@/lib/links/igloo/socket'
import type { ShowContext, ShowPlugin } from '@/lib/protocol/directed-room'
import type { LinkStatus } from '@/lib/protocol/links'
import type { Service } from '@/lib/protocol/service'
import type { LinkContext } from './link-context'

export interface IglooSettings {
  igloo?: Omit<EngineAddress, 'terminator'>
  iglooKey?: string
  iglooTerminator: string
  iglooService?: string
}

/** The Igloo room belongs to one service, so that no other venue on this server can command it. */
export class Igloo {
  engine?: Engine
  private room?: IglooRoom

  constructor(
    private readonly settings: IglooSettings,
    private readonly context: Pick<LinkContext, 'hub' | 'publicOrigin'>,
  ) {}

  open(): void {
    const { igloo, iglooKey: key, iglooTerminator: terminator } = this.settings
    if (!igloo || !key) return
    this.engine = new Engine({ address: { ...igloo, terminator }, key, date: Date.now })
    this.room = new IglooRoom(this.engine, () => {
      const token = encodeURIComponent(this.service?.hostToken ?? '')
      return `${this.context.publicOrigin()}/dome?view=panorama#token=${token}`
    })
  }

  pluginFor({ room }: ShowContext): ShowPlugin {
    return iglooPlugin(() =>
      this.room && this.service?.id === room.service.id ? this.room : undefined,
    )
  }

  /** Nothing for a service that the room does not belong to. */
  statusFor(asker: Service | undefined): LinkStatus | undefined {
    const { engine, service } = this
    if (!engine || service) return service?.id === asker?.id ? engine?.status : undefined
    const name = this.settings.iglooService
    const detail = name ? `No show service is named "${name}"` : 'No service runs a show'
    return { ...engine.status, state: 'failed', detail }
  }

  private get service(): Service | undefined {
    const wanted = this.settings.iglooService?.toLowerCase()
    return this.context
      .hub()
      .services.listOrLastKnown()
      .find(({ show, name }) => show && (!wanted || name.toLowerCase() === wanted))
  }
}
