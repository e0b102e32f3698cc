import { Command } from 'commander'
import pino, { type Logger } from 'pino'
import { DEFAULT_LIMITS } from '@/lib/relay/limits'
import { openDataFolder } from '@/lib/server/data-folder'
import { startServer, type RunningServer } from '@/lib/server/server'
import { banner } from './banner'
import { parseFlags } from './flags'
import { LinkFlags, linkOptions } from './link-flags'
import { ServeFlags, serveOptions } from './serve-flags'

const STDERR = 2

export function serveCommand(packageRoot: string): Command {
  const command = new Command('serve').description('serve the pages, the relay and the show')
  for (const option of serveOptions()) command.addOption(option)
  for (const option of linkOptions())
    command.addOption(option.helpGroup('Links and the voice guide:'))
  return command.action((given) =>
    serve(parseFlags(ServeFlags, given), parseFlags(LinkFlags, given), packageRoot),
  )
}

async function serve(flags: ServeFlags, links: LinkFlags, packageRoot: string): Promise<void> {
  process.env.NEXT_TELEMETRY_DISABLED = '1'
  const log = createLog(flags.logLevel ?? (process.stderr.isTTY ? 'warn' : 'info'))
  const { tlsCert: cert, tlsKey: key } = flags

  const server = await startServer({
    data: openDataFolder(flags.data),
    redis: flags.redis,
    packageRoot,
    host: flags.host,
    port: flags.port,
    tls: cert && key ? { cert, key } : undefined,
    city: flags.city,
    links,
    publicUrl: flags.publicUrl,
    tokens: { hostToken: flags.hostToken, clientToken: flags.clientToken },
    metricsToken: flags.metricsToken,
    trustedProxies: flags.trustProxy,
    limits: { ...DEFAULT_LIMITS, hostGraceMs: flags.hostGrace, guests: flags.maxGuests },
    development: flags.dev,
    log,
    onProgress: (step) => console.log(step),
  })
  stopOnSignals(server, log)
  log.info({ address: server.publicOrigin, city: server.city.manifest.title }, 'ready')
  console.log(banner(server, flags))
}

/** JSON lines on stderr, apart from the links on stdout, which hold tokens. */
function createLog(level: string): Logger {
  const destination = pino.destination({ fd: STDERR, sync: true })
  // The disk that holds the log may be the one that is full.
  destination.on('error', () => {})
  const formatters = { level: (label: string) => ({ level: label }) }
  return pino({ level, formatters, timestamp: pino.stdTimeFunctions.isoTime }, destination)
}

function stopOnSignals(server: RunningServer, log: Logger): void {
  let stopping = false
  async function stop(signal: string): Promise<void> {
    // npm passes on the Ctrl+C that the terminal has already sent.
    if (stopping) return
    stopping = true
    log.info({ signal }, 'stopping')
    await server.close()
    process.exit()
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => void stop(signal))
}
