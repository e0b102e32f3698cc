import { Command } from 'commander'
import pino, { type Logger } from 'pino'
import { logged } from '@/lib/protocol/system-error'
import { DEFAULT_LIMITS } from '@/lib/relay/limits'
import { openDataFolder } from '@/lib/server/data-folder'
import { startServer, type ServerOptions } from '@/lib/server/server'
import { banner } from './banner'
import { parseFlags } from './flags'
import { LinkFlags, linkOptions } from './link-flags'
import { unblockOutput } from './output'
import { ServeFlags, serveOptions } from './serve-flags'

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
  const finishOutput = unblockOutput(packageRoot, (lines) =>
    log.error({ lines }, 'output was dropped, because the terminal or the log was not taking it'),
  )
  try {
    const server = await startServer(serverOptions(flags, links, packageRoot, log))
    stopOnSignals(log, async () => {
      await server.close().catch((error: unknown) => {
        log.error(logged(error), 'cannot stop cleanly')
        process.exitCode = 1
      })
      await finishOutput()
    })
    log.info({ address: server.publicOrigin, city: server.city.manifest.title }, 'ready')
    console.log(banner(server, flags))
  } catch (error) {
    await finishOutput()
    throw error
  }
}

function serverOptions(
  flags: ServeFlags,
  links: LinkFlags,
  packageRoot: string,
  log: Logger,
): ServerOptions {
  const { tlsCert: cert, tlsKey: key } = flags
  return {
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
  }
}

/** JSON lines on stderr, apart from the links on stdout, which hold tokens. */
function createLog(level: string): Logger {
  const formatters = { level: (label: string) => ({ level: label }) }
  return pino({ level, formatters, timestamp: pino.stdTimeFunctions.isoTime }, process.stderr)
}

function stopOnSignals(log: Logger, close: () => Promise<void>): void {
  let stopping = false
  async function stop(signal: string): Promise<void> {
    // npm passes on the Ctrl+C that the terminal has already sent.
    if (stopping) return
    stopping = true
    log.info({ signal }, 'stopping')
    await close()
    process.exit()
  }
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => void stop(signal))
}
