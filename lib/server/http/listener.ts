import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer, type Server } from 'node:http'
import { createServer as createSecureServer } from 'node:https'
import type { AddressInfo } from 'node:net'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { limitBodyTime } from './exchange'
import type { HttpSite } from './site'

/** Room for a whole audience that connects in the same instant. The system may cap it. */
const BACKLOG = 4096

export interface ListenOptions {
  host: string
  port: number
  tls?: { cert: string; key: string }
}

export interface HttpListener {
  port: number
  /** Who answers. Without a site, everyone is told to come back. */
  site: HttpSite | undefined
  close(): void
}

const UNAVAILABLE: HttpSite = {
  request(_request, response) {
    response.writeHead(503, { 'content-type': 'text/plain', 'retry-after': '2', refresh: '2' })
    response.end('Kupol is starting.')
  },
  upgrade: (_request, stream) => stream.destroy(),
}

/** Takes the port. This comes before the slow parts of a start, so that it fails early. */
export async function listen(options: ListenOptions): Promise<HttpListener> {
  const server = options.tls ? secureServer(options.tls) : createServer()
  // `limitBodyTime` takes its place, since Node's own would end the upload of a long film.
  server.requestTimeout = 0
  try {
    server.listen({ host: options.host, port: options.port, backlog: BACKLOG })
    await once(server, 'listening')
  } catch (error) {
    throw explain(error, options)
  }

  const listener: HttpListener = {
    port: (server.address() as AddressInfo).port,
    site: undefined,
    close() {
      server.close()
      server.closeAllConnections()
    },
  }
  const site = (): HttpSite => listener.site ?? UNAVAILABLE
  server.on('request', (request, response) => {
    limitBodyTime(request)
    site().request(request, response)
  })
  server.on('upgrade', (request, stream, head) => site().upgrade(request, stream, head))
  // Running out of file descriptors fails one accept, and must not end the show.
  server.on('error', () => {})
  return listener
}

function secureServer({ cert, key }: NonNullable<ListenOptions['tls']>): Server {
  try {
    return createSecureServer({ cert: readFileSync(cert), key: readFileSync(key) })
  } catch (error) {
    throw new UserError(
      `Cannot use --tls-cert ${cert} with --tls-key ${key}: ${errorMessage(error)}. ` +
        'Both must be PEM files, and the key must be the certificate’s own, without a passphrase.',
    )
  }
}

function explain(error: unknown, { host, port }: ListenOptions): unknown {
  const another = `--port ${port === 3001 ? 3002 : 3001}`
  switch ((error as NodeJS.ErrnoException).code) {
    case 'EADDRINUSE':
      return new UserError(
        `Port ${port} is already in use, perhaps by another Kupol. ` +
          `Stop that program, or choose another port with ${another}`,
      )
    case 'EACCES':
      return new UserError(
        `This user may not listen on port ${port}. Choose another with ${another}`,
      )
    case 'EADDRNOTAVAIL':
    case 'ENOTFOUND':
    case 'EAI_AGAIN':
      return new UserError(`--host ${host} is not an address of this machine.`)
    default:
      return error
  }
}
