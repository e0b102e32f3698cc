import type { ControlKind } from '@/lib/links/control/control-link'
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
  type Route,
  type RouteGuard,
} from '@/lib/server/http/exchange'
import type { SocketRoute } from '@/lib/server/http/site'
import { Guides, type GuideSettings } from './guides'
import { Igloo, type IglooSettings } from './igloo'
import { clientsOf, type LinkContext } from './link-context'
import { LiveSocketServer, type LivePageSocket } from './live-socket'
import { Streams, type NdiSettings } from './streams'
import { TrafficLink, type TrafficSettings } from './traffic'

export type LinkSettings = ControlSettings &
  GuideSettings &
  IglooSettings &
  NdiSettings &
  TrafficSettings

/** All links to outside systems. One that is not configured loads no library and opens no socket. */
export class LinkManager {
  readonly sockets: SocketRoute[]
  private readonly igloo: Igloo
  private readonly guides: Guides
  private readonly streams: Streams
  private readonly traffic: TrafficLink
  private readonly liveSockets: LiveSocketServer
  private controlPorts: Link[] = []

  constructor(
    private readonly settings: LinkSettings,
    private readonly context: LinkContext,
  ) {
    this.igloo = new Igloo(settings, context)
    this.guides = new Guides(settings, context, this.onFault)
    this.streams = new Streams(settings, context)
    this.traffic = new TrafficLink(settings, context)
    this.liveSockets = new LiveSocketServer({
      services: () => context.hub().services.listOrLastKnown(),
      serve: (wish, page, service) => this.serve(wish, page, service),
      onFault: this.onFault,
    })
    this.sockets = [this.liveSockets]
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

  routes(requireClient: RouteGuard): Route[] {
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
    this.liveSockets.close()
    for (const link of [...this.shared, this.igloo.engine]) link?.close()
  }

  private readonly onFault = (error: unknown): void =>
    this.context.log.error({ err: error }, 'a link failed')

  /** The links that every service can use. */
  private get shared(): (Link | undefined)[] {
    return [...this.controlPorts, this.streams.ndi, this.traffic.feed]
  }

  private statesFor({ request }: Exchange): LinkList {
    const asker = this.context.hub().relay.serviceOfClient(bearerToken(request) ?? '')
    const states = [...this.shared.map((link) => link?.status), this.igloo.statusFor(asker)]
    return { links: states.filter((state) => state !== undefined) }
  }

  private serve(wish: LiveWish, page: LivePageSocket, service: Service): () => void {
    switch (wish.wants) {
      case 'stream':
        return this.streams.show(wish, page, service)
      case 'share':
        return this.streams.share(wish.stream, page, service)
      case 'traffic':
        return this.traffic.show(page)
    }
  }
}

interface ControlSettings {
  controlPort?: number
  oscPort?: number
  controlTerminator: string
}

async function openControlPorts(
  { controlPort, oscPort, controlTerminator: terminator }: ControlSettings,
  { host, hub, log }: LinkContext,
  onFault: (error: unknown) => void,
): Promise<Link[]> {
  const join = clientsOf(hub().relay, onFault)
  const shared = { host, terminator, onFault, join, now: () => performance.now(), date: Date.now }
  const ports: [ControlKind, number | undefined][] = [
    ['UDP', controlPort],
    ['TCP', controlPort],
    ['OSC', oscPort],
  ]

  const links: Link[] = []
  for (const [kind, port] of ports) {
    if (port === undefined) continue
    const { ControlLink } = await import('@/lib/links/control/control-link')
    const link = new ControlLink({ ...shared, kind, port })
    await link.started
    if (link.status.state === 'failed') {
      log.warn({ link: link.status }, 'a link cannot listen, and will keep trying')
    }
    links.push(link)
  }
  return links
}
