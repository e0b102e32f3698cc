import type { ControlKind } from '@/lib/links/control/control-link'
import type { Link } from '@/lib/links/link'
import { clientsOf } from './join-as-client'
import type { LinkContext } from './link-context'

export interface ControlSettings {
  controlPort?: number
  oscPort?: number
  controlTerminator: string
}

export async function openControlPorts(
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
