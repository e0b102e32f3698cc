import type { Service } from '@/lib/protocol/service'
import { isLoopback } from '@/lib/server/public-address'
import type { RunningServer } from '@/lib/server/server'
import { dataFlag } from './flags'
import type { ServeFlags } from './serve-flags'

/** What to open next, for the person who has just started the server. */
export function banner(server: RunningServer, flags: ServeFlags): string {
  const { publicOrigin, services } = server
  const origin = flags.tlsCert ? publicOrigin : server.localOrigin
  const show = services.find((service) => service.show)
  const password = flags.hideSecrets ? undefined : server.adminPassword
  const link = (page: string, token: string): string =>
    `${origin}/${page}${flags.hideSecrets ? '' : `#token=${encodeURIComponent(token)}`}`

  const rows = [
    show && ['Dome', link('dome', show.hostToken)],
    show && ['Presenter', link('presenter', show.clientToken)],
    ['Phones', publicOrigin],
    ['Admin', `${origin}/admin`],
    password && ['Password', password],
    flags.redis && ['Redis', flags.redis.label],
  ]
  return [
    '',
    `Kupol is ready, with ${server.city.manifest.title}.`,
    '',
    ...rows.flatMap((row) => (row ? [`  ${row[0]?.padEnd(10)} ${row[1]}`] : [])),
    '',
    ...notes(server, flags, show),
    passwordNote(password, flags),
    'Press Ctrl+C to stop.',
  ].join('\n')
}

function passwordNote(shown: string | undefined, { data, redis }: ServeFlags): string {
  if (shown) return 'Keep the admin password: it is shown only this once.'
  const folder = data === dataFlag().defaultValue ? '' : ` --data "${data}"`
  return `For a new admin password, run: kupol admin reset-password${redis ? ' --redis URL' : folder}`
}

function notes(server: RunningServer, flags: ServeFlags, show: Service | undefined): string[] {
  const isUnused = (token: string | undefined): boolean =>
    token !== undefined &&
    !server.services.some(({ hostToken, clientToken }) => [hostToken, clientToken].includes(token))

  return [
    show
      ? 'Open the dome first: it shows the code that phones join with.'
      : 'No service runs a show. Add one with: kupol service add NAME --guests --show',
    flags.redis !== undefined &&
      flags.publicUrl === undefined &&
      "The QR code leads to this node alone. Give the load balancer's address with --public-url.",
    isLoopback(server.publicOrigin) &&
      'Phones cannot reach that address. Listen on a network, or give --public-url.',
    (isUnused(flags.hostToken) || isUnused(flags.clientToken)) &&
      'The given tokens were not used: they count on the first run only. See "kupol service".',
  ].filter((note) => note !== false)
}
