import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Duplex } from 'node:stream'
import type { Logger } from 'pino'
import { UserError } from '@/lib/protocol/problem'
import { RELAY_PATH } from '@/lib/protocol/relay'
import type { Gateway } from '@/lib/server/transport/gateway'
import { HttpError, sendJson, type Route } from './exchange'
import type { Pages } from './pages'
import { isSecure, peerAddress } from './proxy'
import { setSecurityHeaders } from './security-headers'

export interface Site {
  request(request: IncomingMessage, response: ServerResponse): void
  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void
}

/** A WebSocket beside the relay's. */
export interface SocketRoute extends Pick<Site, 'upgrade'> {
  path: string
}

export interface SiteOptions {
  routes: Route[]
  sockets?: readonly SocketRoute[]
  pages: Pages
  gateway: Gateway
  trustedProxies: number
  development: boolean
  log: Logger
}

const health: Route = {
  path: '/healthz',
  handle: ({ response }) => sendJson(response, 200, { status: 'ok' }),
}

/** Shares one port between the relay, the routes and the pages. */
export function createSite(options: SiteOptions): Site {
  const { pages, gateway, trustedProxies, development, log } = options
  const routes = [health, ...options.routes]

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    setSecurityHeaders(response, development)
    const url = urlOf(request)
    if (!url) throw new HttpError(400, 'That is not a valid address')
    const route = routes.find(({ path }) =>
      path.endsWith('/') ? url.pathname.startsWith(path) : url.pathname === path,
    )
    if (!route) return pages.handle(request, response)
    const address = peerAddress(request, trustedProxies)
    const secure = isSecure(request, trustedProxies)
    await route.handle({ request, response, url, address, secure })
  }

  function fail(response: ServerResponse, error: unknown): void {
    const expected = error instanceof HttpError || error instanceof UserError
    if (!expected) log.error({ err: error }, 'a request failed')
    if (response.headersSent) return void response.destroy()
    const status = error instanceof HttpError ? error.status : expected ? 400 : 500
    sendJson(response, status, { error: expected ? error.message : 'The server failed' })
  }

  return {
    request(request, response) {
      serve(request, response).catch((error: unknown) => fail(response, error))
    },
    upgrade(request, stream, head) {
      const path = urlOf(request)?.pathname
      if (path !== RELAY_PATH && `${path}/` !== RELAY_PATH) {
        const taker = options.sockets?.find((socket) => socket.path === path) ?? pages
        return taker.upgrade(request, stream, head)
      }
      gateway.upgrade(request, stream, head, peerAddress(request, trustedProxies))
    },
  }
}

function urlOf({ url = '' }: IncomingMessage): URL | undefined {
  const whole = `http://kupol${url}`
  return url.startsWith('/') && URL.canParse(whole) ? new URL(whole) : undefined
}
