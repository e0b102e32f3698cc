import { once } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Duplex } from 'node:stream'
import type { Logger } from 'pino'
import { UserError } from '@/lib/protocol/problem'
import { RELAY_PATH } from '@/lib/protocol/relay'
import { asSystemFailure, errorCode, logged } from '@/lib/protocol/system-error'
import { giveWay } from '@/lib/server/slices'
import type { Awaitable } from '@/lib/server/storage/installation'
import type { Gateway } from '@/lib/server/transport/gateway'
import { HttpError, requireReadOnly, sendJson, type Route } from './exchange'
import { healthRoute, type Health } from './health-route'
import type { Pages } from './pages'
import { isSecure, peerAddress } from './proxy'
import { RequestPacer } from './request-pacer'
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
  health?: () => Awaitable<Health>
}

/** Browsers send one request at a time on a connection. One packet could hold thousands. */
const MOST_PIPELINED = 16
/** Anyone can ask for a page, and making one takes milliseconds in one piece. A visit has ten files. */
const PAGES = { burst: 300, perSecond: 40 }
const FILES_A_PAGE = 10

/** Shares one port between the relay, the routes and the pages. */
export function createSite(options: SiteOptions): Site {
  const { pages, gateway, trustedProxies, development, log } = options
  const routes = [healthRoute(options.health ?? (() => ({}))), ...options.routes]
  const pagePacer = new RequestPacer(PAGES.burst, PAGES.perSecond)
  const filePacer = new RequestPacer(FILES_A_PAGE * PAGES.burst, FILES_A_PAGE * PAGES.perSecond)
  const unanswered = new WeakMap<Duplex, number>()

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    // A response that waits behind another on its connection would never hear of that closing.
    if (!response.socket) await once(response, 'socket')
    // Anyone can send requests, many at once, and each costs more than a vote.
    await giveWay()
    if (request.socket.destroyed) return
    setSecurityHeaders(response, development)
    // Node reads a refused body to its end, and one in tiny chunks costs far more than its size.
    if (request.headers['transfer-encoding']) response.setHeader('connection', 'close')
    const url = urlOf(request)
    if (!url) throw new HttpError(400, 'That is not a valid address')
    const route = routes.find(({ path }) =>
      path.endsWith('/') ? url.pathname.startsWith(path) : url.pathname === path,
    )
    const address = peerAddress(request, trustedProxies)
    const exchange = { request, response, url, address, secure: isSecure(request, trustedProxies) }
    if (route) return route.handle(exchange)
    // No page takes a body, and Next would parse it. Its development tools do post.
    if (!development) requireReadOnly(exchange)
    await (url.pathname.startsWith('/_next/static/') ? filePacer : pagePacer).turnOf(response)
    if (!request.socket.destroyed) await pages.handle(request, response)
  }

  function fail(response: ServerResponse, error: unknown): void {
    const hasPeerLeft = response.destroyed && errorCode(error).startsWith('ERR_STREAM_')
    if (hasPeerLeft) return
    const { status, message } = refusalFor(error)
    if (status >= 500 && !(error instanceof HttpError)) log.error(logged(error), 'a request failed')
    if (response.headersSent) response.destroy()
    else sendJson(response, status, { error: message })
  }

  function admit({ socket }: IncomingMessage, response: ServerResponse): boolean {
    const count = (change: number): number => {
      const requests = (unanswered.get(socket) ?? 0) + change
      unanswered.set(socket, requests)
      return requests
    }
    if (count(1) > MOST_PIPELINED) socket.destroy()
    response.once('close', () => count(-1))
    return !socket.destroyed
  }

  return {
    request(request, response) {
      if (!admit(request, response)) return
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

function refusalFor(error: unknown): Pick<HttpError, 'status' | 'message'> {
  if (error instanceof HttpError) return error
  const failure = asSystemFailure(error)
  if (failure) return { status: failure.isFullDisk ? 507 : 503, message: failure.advice }
  if (error instanceof UserError) return { status: 400, message: error.message }
  return { status: 500, message: 'The server failed' }
}

function urlOf({ url = '' }: IncomingMessage): URL | undefined {
  const whole = `http://kupol${url}`
  return url.startsWith('/') && URL.canParse(whole) ? new URL(whole) : undefined
}
