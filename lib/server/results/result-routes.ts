import { pipeline } from 'node:stream/promises'
import type { Logger } from 'pino'
import type { MapFrame } from '@/lib/city/model/map-frame'
import { parseJson } from '@/lib/protocol/json'
import { EXPORTS, RESULT_ROUTES, Retention } from '@/lib/protocol/results'
import type { Relay } from '@/lib/relay/relay'
import {
  readBytes,
  bearerToken,
  HttpError,
  requireReadOnly,
  sendJson,
  type Exchange,
  type Route,
  sendLongJson,
} from '@/lib/server/http/exchange'
import type { Archive, AudienceRecord } from './archive'
import { EXPORTERS } from './exports'
import { expiredIds, pauseOf, retentionOf, sweepService } from './retention'
import { summarize } from './summary'

const MAX_BODY_BYTES = 1000
/** Each is tried on every text. */
const MOST_LANGUAGES = 10
const LONGEST_LANGUAGE = 35

export function resultRoutes(
  archive: Archive,
  relay: Pick<Relay, 'serviceOfClient'>,
  frame: () => MapFrame,
  log?: Logger,
): Route[] {
  function serviceIdOf({ request }: Exchange): string {
    const service = relay.serviceOfClient(bearerToken(request) ?? '')
    if (!service) throw new HttpError(401, 'This needs a client token')
    return service.id
  }

  async function list(exchange: Exchange): Promise<void> {
    const serviceId = serviceIdOf(exchange)
    requireReadOnly(exchange)
    const audiences = await archive.audiencesOf(serviceId)
    const retention = await retentionOf(archive, serviceId)
    const retentionPause = await pauseOf(archive, serviceId, retention)
    await sendLongJson(exchange.response, { audiences, retention, retentionPause })
  }

  /** A GET with `days` tells what a PUT would delete. */
  async function retention(exchange: Exchange): Promise<void> {
    const serviceId = serviceIdOf(exchange)
    const isChange = exchange.request.method === 'PUT'
    if (!isChange) requireReadOnly(exchange)
    const days = exchange.url.searchParams.get('days')
    const asked = days === null ? await retentionOf(archive, serviceId) : { days: Number(days) }
    const sent = isChange ? parseJson(String(await readBytes(exchange, MAX_BODY_BYTES))) : asked
    const wanted = Retention.safeParse(sent).data
    if (!wanted) throw new HttpError(400, 'days must be a whole number from 1 to 36500, or null')
    const expired = (await expiredIds(archive, serviceId, wanted)).length
    if (isChange) {
      await archive.saveRetention(serviceId, wanted)
      await sweepService(archive, serviceId, wanted, log)
    }
    sendJson(exchange.response, 200, { ...wanted, expired })
  }

  async function audience(exchange: Exchange): Promise<void> {
    const { request, response, url } = exchange
    const [id = '', ...file] = url.pathname.slice(RESULT_ROUTES.audience.length).split('/')
    const found = await archive.spanOf(serviceIdOf(exchange), id)
    if (!found) throw new HttpError(404, 'There is no such audience')
    const record = archive.recordOf(id)

    if (request.method === 'DELETE' && file.length === 0) {
      if (found.endedAt === null) throw new HttpError(409, 'A live audience cannot be deleted')
      await record.delete()
      log?.info({ audience: id }, 'an audience was deleted')
      return sendJson(response, 200, { id })
    }
    requireReadOnly(exchange)
    if (file.length === 0) return sendLongJson(response, await summarize(record, frame()))
    await download(exchange, record, file.join('/'), found.startedAt)
  }

  return [
    { path: RESULT_ROUTES.list, handle: list },
    { path: RESULT_ROUTES.retention, handle: retention },
    { path: RESULT_ROUTES.audience, handle: audience },
  ]
}

async function download(
  { request, response, url }: Exchange,
  record: AudienceRecord,
  file: string,
  startedAt: number,
): Promise<void> {
  const name = EXPORTS.find((known) => known === file)
  if (!name) throw new HttpError(404, `The exports are ${EXPORTS.join(', ')}`)
  const decimal = url.searchParams.get('decimal') ?? 'point'
  if (decimal !== 'point' && decimal !== 'comma') {
    throw new HttpError(400, 'decimal must be "point" or "comma"')
  }
  const { type, write } = EXPORTERS[name]
  const day = new Date(startedAt).toISOString().slice(0, 10)
  response.writeHead(200, {
    'content-type': type,
    'content-disposition': `attachment; filename="kupol-${day}-${name}"`,
    'cache-control': 'no-store',
  })
  if (request.method === 'HEAD') return void response.end()
  const languages = url.searchParams
    .getAll('language')
    .filter((tag) => tag.length <= LONGEST_LANGUAGE)
    .slice(0, MOST_LANGUAGES)
  await pipeline(write(record, { languages, decimalComma: decimal === 'comma' }), response)
}
