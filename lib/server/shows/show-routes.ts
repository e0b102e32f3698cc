import type { IncomingMessage } from 'node:http'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { errorMessage } from '@/lib/protocol/problem'
import { MAX_SHOW_BYTES, SHOW_ROUTES, type ShowList } from '@/lib/protocol/show-library'
import { readBytes } from '@/lib/server/http/body'
import {
  HttpError,
  requireReadOnly,
  sendJson,
  type Exchange,
  type Guard,
  type Route,
} from '@/lib/server/http/exchange'
import { showJsonSchema } from './json-schema'
import { problemsOf, readShow } from './read-show'
import { ShowConflict } from './show-folder'
import type { ShowLibrary } from './show-library'

export function showRoutes(library: ShowLibrary, guard: Guard): Route[] {
  const jsonSchema = showJsonSchema()

  function schema(exchange: Exchange): void {
    requireReadOnly(exchange)
    sendJson(exchange.response, 200, jsonSchema)
  }

  async function list(exchange: Exchange): Promise<void> {
    guard(exchange)
    requireReadOnly(exchange)
    await library.refresh()
    sendJson(exchange.response, 200, { shows: library.list() } satisfies ShowList)
  }

  async function read({ response }: Exchange, name: string): Promise<void> {
    await library.refresh()
    const stored = library.read(name)
    if (!stored) throw new HttpError(404, `There is no show called "${name}".`)
    response.setHeader('etag', `"${stored.revision}"`)
    sendJson(response, 200, stored)
  }

  async function save(exchange: Exchange, name: string): Promise<void> {
    const { request, response } = exchange
    const revision = request.headers['if-none-match'] === '*' ? null : revisionIn(request)
    const content = await playableContent(name, await readBytes(exchange, MAX_SHOW_BYTES))
    const saved = await library.save(name, content, revision).catch(refuse)
    response.setHeader('etag', `"${saved.revision}"`)
    sendJson(response, revision === null ? 201 : 200, saved)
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

/** A show that cannot run is refused, since it may replace the one on stage. */
async function playableContent(name: string, body: Buffer): Promise<JsonObject> {
  const read = readShow(body)
  if (read.show && isJsonObject(read.content)) return read.content
  const mistakes = read.mistakes.filter(({ fatal }) => fatal)
  const problems = await problemsOf(name, { ...read, mistakes }, () => Promise.resolve(true))
  throw new HttpError(422, problems.join('\n'))
}

function refuse(error: unknown): never {
  if (error instanceof ShowConflict) throw new HttpError(412, error.message)
  const isFromDisk = error instanceof Error && 'syscall' in error
  if (!isFromDisk) throw error
  throw new HttpError(507, `The shows folder cannot be written to (${errorMessage(error)}).`)
}
