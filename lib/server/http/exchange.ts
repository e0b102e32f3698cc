import type { IncomingMessage, ServerResponse } from 'node:http'
import { pipeline } from 'node:stream/promises'
import { giveWay } from '@/lib/server/slices'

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
export type RouteGuard = (exchange: Exchange) => void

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
export function tokenGuard(whose: string, accepts: (token: string) => boolean): RouteGuard {
  return ({ request }) => {
    const token = bearerToken(request)
    if (!token || !accepts(token)) throw new HttpError(401, `This needs a ${whose} token`)
  }
}

const LONGEST_BODY_MS = 300_000
const bodyDeadlines = new WeakMap<IncomingMessage, NodeJS.Timeout>()

/** Drops a peer whose body takes too long to come. */
export function limitBodyTime(request: IncomingMessage): void {
  const { headers, socket } = request
  if (!headers['content-length'] && !headers['transfer-encoding']) return
  const deadline = setTimeout(() => request.complete || socket.destroy(), LONGEST_BODY_MS).unref()
  bodyDeadlines.set(request, deadline)
  function end(): void {
    clearTimeout(deadline)
    socket.off('close', end)
  }
  request.once('end', end)
  socket.once('close', end)
}

/** For an upload with a token, which may take as long as it keeps coming. */
export function extendBodyTime(request: IncomingMessage): void {
  bodyDeadlines.get(request)?.refresh()
}

export function readBytes({ request, response }: Exchange, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0

    function collect(chunk: Buffer): void {
      size += chunk.length
      if (size <= maxBytes) return void chunks.push(chunk)
      request.off('data', collect)
      response.setHeader('connection', 'close')
      reject(new HttpError(413, `The body is over the limit of ${maxBytes} bytes.`))
    }

    const cutShort = (): void => reject(new HttpError(400, 'The body was cut short.'))
    if (request.destroyed) cutShort()
    request.on('data', collect)
    request.on('end', () => resolve(Buffer.concat(chunks)))
    request.on('error', cutShort)
  })
}

const CHUNK_LENGTH = 16_384

/** Like `sendJson`, for a body whose lists can be long. It is written a slice at a time. */
export function sendLongJson(response: ServerResponse, body: object): Promise<void> {
  response.writeHead(200, JSON_HEADERS)
  return pipeline(chunksOf(body), response)
}

async function* chunksOf(body: object): AsyncGenerator<string> {
  let chunk = '{'
  const fields = Object.entries(body).filter(([, value]) => value !== undefined)
  for (const [index, [name, value]] of fields.entries()) {
    chunk += `${index > 0 ? ',' : ''}${JSON.stringify(name)}:`
    if (!Array.isArray(value)) {
      chunk += JSON.stringify(value)
      continue
    }
    chunk += '['
    for (const [at, item] of value.entries()) {
      chunk += (at > 0 ? ',' : '') + JSON.stringify(item)
      if (chunk.length < CHUNK_LENGTH) continue
      yield chunk
      chunk = ''
      await giveWay()
    }
    chunk += ']'
  }
  yield `${chunk}}`
}
