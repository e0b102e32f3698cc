import type { IncomingMessage, ServerResponse } from 'node:http'

export interface Exchange {
  request: IncomingMessage
  response: ServerResponse
  url: URL
  /** The peer's address, seen through any trusted proxies. */
  address: string
  /** Whether the peer used https, seen through any trusted proxies. */
  secure: boolean
}

export interface Route {
  /** A whole path, or a prefix if it ends with a slash. */
  path: string
  handle(exchange: Exchange): Promise<void> | void
}

/** Throws an `HttpError` for a request that may not go on. */
export type Guard = (exchange: Exchange) => void

/** Thrown by a route to answer with this status and an `ApiError`. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message)
  }
}

export const JSON_HEADERS = {
  'content-type': 'application/json; charset=utf-8',
  'cache-control': 'no-store',
}

export function sendJson(response: ServerResponse, status: number, body: object): void {
  const json = JSON.stringify(body)
  // A file that then could not be opened may already have set its own length.
  response.writeHead(status, { ...JSON_HEADERS, 'content-length': Buffer.byteLength(json) })
  response.end(json)
}

/** Tokens come in a header, never in a URL, which proxies and browsers keep in their logs. */
export function bearerToken({ headers }: IncomingMessage): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1]
}

export function requireReadOnly(exchange: Exchange): void {
  requireMethod(exchange, 'GET', 'HEAD')
}

export function requireMethod({ request, response }: Exchange, ...methods: string[]): void {
  if (methods.includes(request.method ?? '')) return
  response.setHeader('allow', methods.join(', '))
  throw new HttpError(405, `This route takes only ${methods.join(', ')}`)
}

/** Makes the check that a request has a token which `accepts` takes. `whose` is for the refusal. */
export function tokenGuard(whose: string, accepts: (token: string) => boolean): Guard {
  return ({ request }) => {
    const token = bearerToken(request)
    if (!token || !accepts(token)) throw new HttpError(401, `This needs a ${whose} token`)
  }
}
