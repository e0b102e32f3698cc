import { once } from 'node:events'
import type { IncomingMessage, ServerResponse } from 'node:http'
import { isIP } from 'node:net'
import type { Duplex } from 'node:stream'
import { TLSSocket } from 'node:tls'
import type { Logger } from 'pino'
import { UserError } from '@/lib/protocol/problem'
import { RELAY_PATH } from '@/lib/protocol/relay'
import { asSystemFailure, errorCode, logged } from '@/lib/protocol/system-error'
import { giveWay } from '@/lib/server/slices'
import type { Awaitable } from '@/lib/server/storage/write-queue'
import type { Gateway } from '@/lib/server/transport/gateway'
import { HttpError, requireReadOnly, sendJson, type Route } from './exchange'
import { healthRoute, type Health } from './health-route'
import type { Pages } from './pages'
import { RequestPacer } from './request-pacer'

export interface HttpSite {
  request(request: IncomingMessage, response: ServerResponse): void
  upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): void
}

/** A WebSocket beside the relay's. */
export interface SocketRoute extends Pick<HttpSite, 'upgrade'> {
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
export function createSite(options: SiteOptions): HttpSite {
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
      const path = request.url === RELAY_PATH ? RELAY_PATH : urlOf(request)?.pathname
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

/** Each proxy adds the address it saw, so only the last few entries are not the peer's own words. */
function peerAddress(request: IncomingMessage, trustedProxies: number): string {
  const direct = request.socket.remoteAddress ?? 'unknown'
  if (trustedProxies === 0) return direct
  const forwarded = headerList(request, 'x-forwarded-for')
  const entry = forwarded.at(-Math.min(trustedProxies, forwarded.length)) ?? ''
  // Some proxies add the port, which would make every connection a new address.
  const address = entry.replace(/^([\d.]+):\d+$|^\[(.*)\](?::\d+)?$/, '$1$2')
  return isIP(address) ? address : direct
}

function isSecure(request: IncomingMessage, trustedProxies: number): boolean {
  if (request.socket instanceof TLSSocket) return true
  return trustedProxies > 0 && headerList(request, 'x-forwarded-proto')[0] === 'https'
}

function headerList({ headers }: IncomingMessage, name: string): string[] {
  return String(headers[name] ?? '')
    .split(',')
    .map((entry) => entry.trim())
}

const PLAIN_HOST = /^[\w.:[\]-]+$/

/**
 * Keeps pages from loading anything from another origin. There is no Strict-Transport-Security:
 * it would lock phones out of a venue that has to fall back to plain http.
 */
function setSecurityHeaders(response: ServerResponse, development: boolean): void {
  const { host = '' } = response.req.headers
  // Older Safari does not count a page's own WebSocket as 'self'.
  const sockets = PLAIN_HOST.test(host) ? ` ws://${host} wss://${host}` : ''
  const policy = [
    "default-src 'self'",
    // Prerendered pages start from inline scripts, and React's development build uses eval.
    `script-src 'self' 'unsafe-inline'${development ? " 'unsafe-eval'" : ''}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' blob: data:",
    "media-src 'self' blob:",
    "font-src 'self' data:",
    `connect-src 'self' blob: data:${sockets}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'self'",
  ]
  response.setHeader('content-security-policy', policy.join('; '))
  response.setHeader('x-content-type-options', 'nosniff')
  response.setHeader('x-frame-options', 'SAMEORIGIN')
  response.setHeader('referrer-policy', 'no-referrer')
  response.setHeader('permissions-policy', 'camera=(), geolocation=()')
}
