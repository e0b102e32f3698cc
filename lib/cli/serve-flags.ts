import { Option } from 'commander'
import * as z from 'zod'
import { Token } from '@/lib/protocol/service'
import { DEFAULT_LIMITS } from '@/lib/relay/limits'
import { dataFlag, flag, wholeNumber } from './flags'
import { StoreFlags } from './with-installation'

const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'] as const
const UNIT_MS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000 }
const DURATION = /^(\d+(?:\.\d+)?) *(ms|s|m|h)?$/
/** Timers overflow after 24 days. */
const LONGEST_MS = 7 * 24 * 3_600_000

export const serveOptions = (): Option[] => [
  dataFlag(),
  flag('--port <number>', 'the one port for pages and the relay', '3000'),
  flag('--host <address>', 'the address to listen on', '0.0.0.0'),
  flag(
    '--city <name>',
    'a city from "kupol city add" (default: the one last picked on the dashboard, else the built-in town)',
  ),
  flag('--public-url <url>', "the address in the QR code (default: this machine's LAN address)"),
  flag('--host-token <token>', "the show service's host token, on the first run"),
  flag('--client-token <token>', "the show service's client token, on the first run"),
  flag('--host-grace <time>', 'how long a session waits for its host, such as 90s', '10m'),
  flag('--max-guests <number>', 'guests in one session', String(DEFAULT_LIMITS.guests)),
  flag('--tls-cert <file>', 'serve https with this PEM certificate chain'),
  flag('--tls-key <file>', "the certificate's PEM private key"),
  flag('--trust-proxy [count]', 'believe X-Forwarded-For from one, or this many, proxies'),
  flag('--metrics-token <token>', 'turn on /metrics, for this bearer token'),
  flag('--log-level <level>', `${LOG_LEVELS.join(', ')} (default: warn in a terminal, else info)`),
  flag('--hide-secrets [yes]', 'print no tokens or password, for when the output is kept'),
  new Option('--dev', 'compile pages on demand').hideHelp(),
]

/** A bare flag is `true`, and a variable says it in words. */
const Switch = z.union([z.boolean(), z.stringbool()], { error: 'expected yes or no' })

const Duration = z
  .string()
  .regex(DURATION, 'expected seconds, or a time such as 90s, 10m or 2h')
  .transform((text) => {
    const [, amount, unit = 's'] = DURATION.exec(text) ?? []
    return Number(amount) * (UNIT_MS[unit] ?? 1)
  })
  .pipe(z.number().max(LONGEST_MS, 'expected at most a week'))

const PublicUrl = z
  .url({ protocol: /^https?$/, error: 'expected an address such as https://dome.example.org' })
  .transform((text) => new URL(text))
  .refine((url) => url.pathname === '/', 'Kupol must have the whole address, without a path')
  .transform((url) => url.origin)

export const ServeFlags = StoreFlags.extend({
  port: wholeNumber(0, 65_535),
  host: z.string().min(1),
  city: z.string().optional(),
  publicUrl: PublicUrl.optional(),
  hostToken: Token.optional(),
  clientToken: Token.optional(),
  hostGrace: Duration,
  maxGuests: wholeNumber(1, 1_000_000),
  tlsCert: z.string().optional(),
  tlsKey: z.string().optional(),
  trustProxy: z
    .union([Switch.transform(Number), wholeNumber(0, 10)], {
      error: 'expected a number of proxies',
    })
    .default(0),
  metricsToken: Token.optional(),
  logLevel: z.enum(LOG_LEVELS).optional(),
  hideSecrets: Switch.default(false),
  dev: z.boolean().default(false),
})
  .refine(({ tlsCert, tlsKey }) => !tlsCert || tlsKey, {
    path: ['tlsCert'],
    error: 'needs --tls-key',
  })
  .refine(({ tlsCert, tlsKey }) => !tlsKey || tlsCert, {
    path: ['tlsKey'],
    error: 'needs --tls-cert',
  })
export type ServeFlags = z.infer<typeof ServeFlags>
