import type { Logger } from 'pino'
import type { ControlKind } from '@/lib/links/control/control-link'
import type { Link } from '@/lib/links/link'
import { LINKS_ROUTE, type LinkList } from '@/lib/protocol/links'
import type { Relay } from '@/lib/relay/relay'
import { requireReadOnly, sendJson, type Guard, type Route } from '@/lib/server/http/exchange'
import { clientsOf } from './join-as-client'

export interface LinkSettings {
  host: string
  controlPort?: number
  oscPort?: number
  controlTerminator: string
}

/** Opens the links that are configured, and loads nothing for those that are not. */
export async function openLinks(
  settings: LinkSettings,
  relay: Relay,
  log: Logger,
): Promise<Link[]> {
  const { host, controlPort, oscPort, controlTerminator: terminator } = settings
  const onFault = (error: unknown): void => log.error({ err: error }, 'a link failed')
  const shared = {
    host,
    terminator,
    onFault,
    join: clientsOf(relay, onFault),
    now: () => performance.now(),
    date: Date.now,
  }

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
    if (link.status.state === 'failed')
      log.warn({ link: link.status }, 'a link cannot listen, and will keep trying')
    links.push(link)
  }
  return links
}

export function linksRoute(links: readonly Link[], requireClient: Guard): Route {
  return {
    path: LINKS_ROUTE,
    handle(exchange) {
      requireClient(exchange)
      requireReadOnly(exchange)
      sendJson(exchange.response, 200, {
        links: links.map(({ status }) => status),
      } satisfies LinkList)
    },
  }
}
