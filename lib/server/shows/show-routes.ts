import type { IncomingMessage } from 'node:http'
import { SHOW_ROUTES } from '@/lib/protocol/show-library'
import {
  HttpError,
  requireReadOnly,
  sendJson,
  type Exchange,
  type Guard,
  type Route,
} from '@/lib/server/http/exchange'
import { showJsonSchema } from './json-schema'
import { Lanes } from './lanes'
import { ShowRefusal, type RefusalReason } from './refusal'
import type { ShowLibrary } from './show-library'
import { receiveShow, sendList, sendShow } from './show-transfer'

/** Each holds up to 16 MB, so further ones wait with their bodies unread. */
const MOST_SAVES_AT_ONCE = 8

const STATUS: Record<RefusalReason, number> = {
  invalid: 400,
  conflict: 412,
  unplayable: 422,
  unreadable: 503,
  unwritable: 507,
}

export function showRoutes(library: ShowLibrary, guard: Guard): Route[] {
  const jsonSchema = showJsonSchema()
  const saves = new Lanes(MOST_SAVES_AT_ONCE)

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
