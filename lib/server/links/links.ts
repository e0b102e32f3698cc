import type { Link } from '@/lib/links/link'
import type { PluginFactory } from '@/lib/protocol/directed-room'
import { LINKS_ROUTE, type LinkList } from '@/lib/protocol/links'
import { STREAMS_ROUTE, type LiveWish, type StreamList } from '@/lib/protocol/live'
import type { Service } from '@/lib/protocol/service'
import {
  bearerToken,
  requireReadOnly,
  sendJson,
  type Exchange,
  type Guard,
  type Route,
} from '@/lib/server/http/exchange'
import type { SocketRoute } from '@/lib/server/http/site'
import { openControlPorts, type ControlSettings } from './control'
import { Guides, type GuideSettings } from './guides'
import { Igloo, type IglooSettings } from './igloo'
import type { LinkContext } from './link-context'
import { LiveDoor } from './live-door'
import type { LiveLine } from './live-line'
import { Streams, type NdiSettings } from './streams'
import { Traffic, type TrafficSettings } from './traffic'

export type LinkSettings = ControlSettings &
  GuideSettings &
  IglooSettings &
  NdiSettings &
  TrafficSettings

/** All links to outside systems. One that is not configured loads no library and opens no socket. */
export class Links {
  readonly sockets: SocketRoute[]
  private readonly igloo: Igloo
  private readonly guides: Guides
  private readonly streams: Streams
  private readonly traffic: Traffic
  private readonly door: LiveDoor
  private controlPorts: Link[] = []

  constructor(
    private readonly settings: LinkSettings,
    private readonly context: LinkContext,
  ) {
    this.igloo = new Igloo(settings, context)
    this.guides = new Guides(settings, context, this.onFault)
    this.streams = new Streams(settings, context)
    this.traffic = new Traffic(settings, context)
    this.door = new LiveDoor({
      services: () => context.hub().services.listOrLastKnown(),
      serve: (wish, line, service) => this.serve(wish, line, service),
      onFault: this.onFault,
    })
    this.sockets = [this.door]
  }

  readonly plugins: PluginFactory = (context) =>
    [this.igloo, this.guides].map((link) => link.pluginFor(context))

  /** Call once there is a hub. */
  async open(): Promise<void> {
    this.controlPorts = await openControlPorts(this.settings, this.context, this.onFault)
    this.igloo.open()
    this.streams.open()
    await this.traffic.open()
  }

  routes(requireClient: Guard): Route[] {
    const route = (path: string, answer: (exchange: Exchange) => object): Route => ({
      path,
      handle(exchange) {
        requireClient(exchange)
        requireReadOnly(exchange)
        sendJson(exchange.response, 200, answer(exchange))
      },
    })
    return [
      this.guides.workletRoute,
      route(LINKS_ROUTE, (exchange) => this.statesFor(exchange)),
      route(STREAMS_ROUTE, (): StreamList => ({ streams: this.streams.ndi?.streams ?? [] })),
    ]
  }

  close(): void {
    this.door.close()
    for (const link of [...this.shared, this.igloo.engine]) link?.close()
  }

  private readonly onFault = (error: unknown): void =>
    this.context.log.error({ err: error }, 'a link failed')

  /** Those that every service can use. */
  private get shared(): (Link | undefined)[] {
    return [...this.controlPorts, this.streams.ndi, this.traffic.feed]
  }

  private statesFor({ request }: Exchange): LinkList {
    const asker = this.context.hub().relay.serviceOfClient(bearerToken(request) ?? '')
    const states = [...this.shared.map((link) => link?.status), this.igloo.statusFor(asker)]
    return { links: states.filter((state) => state !== undefined) }
  }

  private serve(wish: LiveWish, line: LiveLine, service: Service): () => void {
    switch (wish.wants) {
      case 'stream':
        return this.streams.show(wish, line, service)
      case 'share':
        return this.streams.share(wish.stream, line, service)
      case 'traffic':
        return this.traffic.show(line)
    }
  }
}
