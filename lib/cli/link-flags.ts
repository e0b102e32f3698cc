import { Option } from 'commander'
import * as z from 'zod'
import { flag, wholeNumber } from './flags'

const TERMINATORS = { lf: '\n', crlf: '\r\n', cr: '\r', nul: '\0' }
const OPENAI = 'https://api.openai.com/v1'
const HEADER = /^([\w-]+): *([ -~]+)$/

export const linkOptions = (): Option[] => [
  flag('--control-port <number>', 'let show-control desks in over UDP and TCP'),
  flag('--osc-port <number>', 'let them in over OSC'),
  flag('--control-terminator <name>', 'what ends a reply over TCP: lf, crlf, cr or nul', 'lf'),
  flag('--igloo <address>', 'an Igloo Core Engine, as udp://HOST:PORT or tcp://HOST:PORT'),
  flag('--igloo-key <key>', 'its API key'),
  flag('--igloo-terminator <name>', 'what ends a command over TCP', 'lf'),
  flag('--igloo-service <name>', 'the service that commands it (default: the first with a show)'),
  flag('--ndi [path]', 'receive NDI, with the installed runtime or the one at this path'),
  flag('--ndi-sources <addresses>', 'computers to ask for NDI sources, with commas between'),
  new Option('--ndi-installed-in <folder>').env('NDI_RUNTIME_DIR_V6').hideHelp(),
  flag('--traffic <address>', "SimStad's feed as tcp://HOST:PORT, or a GTFS-Realtime URL"),
  flag('--traffic-header <header>', 'sent to that URL, as "Name: value"'),
  flag('--traffic-every <seconds>', 'how often that URL is asked', '15'),
  flag('--traffic-credit <text>', "the feed's credit on the dome"),
  new Option('--openai-key <key>', 'turn on the voice guide').env('OPENAI_API_KEY'),
  new Option('--openai-base-url <url>', 'its service').env('OPENAI_BASE_URL').default(OPENAI),
  flag('--guide-model <name>', 'its model', 'gpt-realtime-2.1'),
  flag(
    '--guide-transcription-model <name>',
    'what writes down spoken questions, or off',
    'gpt-transcribe',
  ),
  flag('--guide-idle <seconds>', 'how long its session stays open when nothing is said', '180'),
]

const Terminator = z
  .enum(['lf', 'crlf', 'cr', 'nul'], 'expected lf, crlf, cr or nul')
  .default('lf')
  .transform((name) => TERMINATORS[name])

const iglooError = 'expected an address such as udp://192.168.1.20:10001'
const IglooAddress = z
  .string()
  .trim()
  .transform((text) => (text.includes('://') ? text : `udp://${text}`))
  .pipe(z.url({ protocol: /^(udp|tcp)$/, error: iglooError }))
  .transform((text) => new URL(text))
  .refine(({ port }) => Number(port) > 0, iglooError)
  .transform(({ protocol, hostname, port }) => ({
    protocol: protocol === 'tcp:' ? ('tcp' as const) : ('udp' as const),
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port),
  }))

const trafficError = 'expected tcp://HOST:PORT, or a URL that starts with http'
const TrafficAddress = z
  .url({ protocol: /^(tcp|https?)$/, error: trafficError })
  .transform((text) => new URL(text))
  .refine(({ protocol, port }) => protocol !== 'tcp:' || port, trafficError)
  .refine(({ username }) => !username, 'give the password with --traffic-header instead')
  .transform((url) => (url.protocol === 'tcp:' ? `tcp://${url.host}` : url.href))

const Header = z
  .string()
  .trim()
  .regex(HEADER, 'expected "Name: value"')
  .transform((text): Record<string, string> => {
    const [, name = '', value = ''] = HEADER.exec(text) ?? []
    return { [name]: value }
  })

export const LinkFlags = z
  .object({
    controlPort: wholeNumber(1, 65_535).optional(),
    oscPort: wholeNumber(1, 65_535).optional(),
    controlTerminator: Terminator,
    igloo: IglooAddress.optional(),
    iglooKey: z.string().trim().min(1).optional(),
    iglooTerminator: Terminator,
    iglooService: z.string().trim().optional(),
    ndi: z.union([z.boolean(), z.stringbool(), z.string()]).optional(),
    ndiSources: z
      .string()
      .default('')
      .transform((text) => text.split(/[,;\s]+/).filter(Boolean)),
    ndiInstalledIn: z.string().optional(),
    traffic: TrafficAddress.optional(),
    trafficHeader: Header.default({}),
    trafficEvery: wholeNumber(1, 240),
    trafficCredit: z.string().trim().default(''),
    // Checked by the guide, since these variables may be meant for some other program.
    openaiKey: z.string().trim().optional(),
    openaiBaseUrl: z.string().transform((text) => text.trim() || OPENAI),
    guideModel: z.string().trim().min(1),
    guideTranscriptionModel: z
      .string()
      .trim()
      .min(1)
      .transform((name) => (/^off$/i.test(name) ? undefined : name)),
    guideIdle: wholeNumber(1, 3600),
  })
  .refine(({ oscPort, controlPort }) => !oscPort || oscPort !== controlPort, {
    path: ['oscPort'],
    error: 'must differ from --control-port',
  })
  .refine(({ igloo, iglooKey }) => !igloo || iglooKey, {
    path: ['igloo'],
    error: 'needs --igloo-key',
  })
export type LinkFlags = z.infer<typeof LinkFlags>
