import type { IncomingMessage, ServerResponse } from 'node:http'
import { pipeline } from 'node:stream/promises'
import { MAX_SHOW_BYTES, SHOW_ROUTES, type ShowSummary } from '@/lib/protocol/show-library'
import {
  HttpError,
  requireReadOnly,
  sendJson,
  type Exchange,
  type Route,
  type RouteGuard,
} from '@/lib/server/http/exchange'
import { giveWay } from '@/lib/server/slices'
import type { ByteChunks } from './channel'
import { rateLimited, Semaphore } from './flow-control'
import { showJsonSchema } from './json-schema'
import { ShowRefusal, type RefusalReason } from './refusal'
import type { ShowLibrary, WithContent } from './show-library'

/** Each holds up to 16 MB, so further ones wait with their bodies unread. */
const MOST_SAVES_AT_ONCE = 8

const STATUS: Record<RefusalReason, number> = {
  invalid: 400,
  conflict: 412,
  unplayable: 422,
  unreadable: 503,
  unwritable: 507,
}

export function showRoutes(library: ShowLibrary, guard: RouteGuard): Route[] {
  const jsonSchema = showJsonSchema()
  const saves = new Semaphore(MOST_SAVES_AT_ONCE)

  function schema(exchange: Exchange): void {
    requireReadOnly(exchange)
    sendJson(exchange.response, 200, jsonSchema)
  }

  async function list(exchange: Exchange): Promise<void> {
    guard(exchange)
    requireReadOnly(exchange)
    await library.refresh().catch(refuse)
    await sendList(exchange.response, library.list())
  }

  async function read({ response }: Exchange, name: string): Promise<void> {
    const stored = await library.read(name).catch(refuse)
    if (!stored) throw new HttpError(404, `There is no show called "${name}".`)
    await sendShow(response, 200, stored)
  }

  async function save(exchange: Exchange, name: string): Promise<void> {
    const { request, response } = exchange
    const revision = request.headers['if-none-match'] === '*' ? null : revisionIn(request)
    const saved = await saves
      .run(async () => library.save(name, await receiveShow(exchange), revision))
      .catch(refuse)
    await sendShow(response, revision === null ? 201 : 200, saved)
  }

  async function remove({ request, response }: Exchange, name: string): Promise<void> {
    sendJson(response, 200, await library.delete(name, revisionIn(request)).catch(refuse))
  }

  const methods = new Map(Object.entries({ GET: read, HEAD: read, PUT: save, DELETE: remove }))

  async function show(exchange: Exchange): Promise<void> {
    guard(exchange)
    const method = methods.get(exchange.request.method ?? '')
    if (method) return method(exchange, nameIn(exchange.url))
    exchange.response.setHeader('allow', [...methods.keys()].join(', '))
    throw new HttpError(405, 'A show can be read, saved or deleted')
  }

  return [
    { path: SHOW_ROUTES.schema, handle: schema },
    { path: SHOW_ROUTES.list, handle: list },
    { path: SHOW_ROUTES.show, handle: show },
  ]
}

function nameIn({ pathname }: URL): string {
  try {
    return decodeURIComponent(pathname.slice(SHOW_ROUTES.show.length))
  } catch {
    throw new HttpError(400, "The show's name is not encoded properly.")
  }
}

/** A proxy that compresses marks an ETag as weak, and some tools leave out its quotes. */
function revisionIn({ headers }: IncomingMessage): string {
  const revision = /^(?:W\/)?"?([\w-]+)"?$/.exec(headers['if-match'] ?? '')?.[1]
  if (revision) return revision
  throw new HttpError(
    428,
    'Send If-Match with the revision that you read, or If-None-Match: * for a new show.',
  )
}

function refuse(error: unknown): never {
  throw error instanceof ShowRefusal ? new HttpError(STATUS[error.reason], error.message) : error
}

// Shows over HTTP, a chunk at a time, with votes let in between.

async function receiveShow({ request, response }: Exchange): Promise<ByteChunks> {
  const chunks: ByteChunks = []
  let size = 0
  try {
    for await (const chunk of rateLimited(request.iterator({ destroyOnReturn: false }))) {
      if ((size += chunk.length) > MAX_SHOW_BYTES) break
      chunks.push(chunk)
    }
  } catch {
    throw new HttpError(400, 'The body was cut short.')
  }
  if (size <= MAX_SHOW_BYTES) return chunks
  request.resume()
  response.setHeader('connection', 'close')
  throw new HttpError(413, `The body is over the limit of ${MAX_SHOW_BYTES} bytes.`)
}

/** A `StoredShow`, or a `SavedShow`. */
function sendShow(
  response: ServerResponse,
  status: number,
  { summary, content }: WithContent<ShowSummary>,
): Promise<void> {
  response.setHeader('etag', `"${summary.revision}"`)
  const opening = `${JSON.stringify(summary).slice(0, -1)},"content":`
  return sendInParts(response, status, [opening, ...content, '}'])
}

/** A `ShowList`. */
function sendList(response: ServerResponse, shows: Iterable<ShowSummary>): Promise<void> {
  function* parts(): Generator<string> {
    yield '{"shows":['
    let separator = ''
    for (const show of shows) {
      yield separator + JSON.stringify(show)
      separator = ','
    }
    yield ']}'
  }
  return sendInParts(response, 200, parts())
}

async function sendInParts(
  response: ServerResponse,
  status: number,
  json: Iterable<string | Uint8Array>,
): Promise<void> {
  async function* paced(): AsyncGenerator<string | Uint8Array> {
    for (const part of json) {
      yield part
      await giveWay()
    }
  }
  response.writeHead(status, {
    'content-type': 'application/json; charset=utf-8',
    'cache-control': 'no-store',
  })
  // It fails only if the reader has left.
  await pipeline(paced, response).catch(() => {})
}
