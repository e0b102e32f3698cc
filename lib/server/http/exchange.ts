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

/** Thrown by a route to answer with this status and an `ApiError`. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message)
  }
}

export function sendJson(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, {
    'content-type': 'application/json; charset=utf-8',
    'cache-control': 'no-store',
  })
  response.end(JSON.stringify(body))
}

/** Tokens come in a header, never in a URL, which proxies and browsers keep in their logs. */
export function bearerToken({ headers }: IncomingMessage): string | undefined {
  return /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1]
}

export function requireReadOnly({ request, response }: Exchange): void {
  if (request.method === 'GET' || request.method === 'HEAD') return
  response.setHeader('allow', 'GET, HEAD')
  throw new HttpError(405, 'This route can only be read')
}
