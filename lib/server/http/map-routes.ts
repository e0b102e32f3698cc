import { createHash } from 'node:crypto'
import { promisify } from 'node:util'
import { gunzip, gzip } from 'node:zlib'
import { MAP_ROUTES, type MapInfo } from '@/lib/protocol/map'
import {
  MAP_DETAIL_ROUTES,
  NEED_IMPACTS,
  outlineColumns,
  PICTURE_COLUMNS,
  type MapOutlines,
} from '@/lib/protocol/map-detail'
import type { StoredCity } from '@/lib/server/cities/city-folders'
import type { CityImpacts } from '@/lib/server/impacts/city-impacts'
import { outlinesOf } from '@/lib/server/map/outlines'
import {
  basemapOf,
  cutTile,
  drawNeed,
  drawOverview,
  shadeBasemap,
  type ShadedBasemap,
  type TilePlace,
} from '@/lib/server/map/pictures'
import { giveWay } from '@/lib/server/slices'
import {
  HttpError,
  JSON_HEADERS,
  requireReadOnly,
  sendJson,
  type Exchange,
  type Route,
} from './exchange'

const WEBP = { 'content-type': 'image/webp' }
const NO_OUTLINES: MapOutlines = { buildings: '', ways: [] }

interface MapFile {
  bytes: Buffer
  etag: string
}

/** Anyone may ask for these, so each file is made once for a city, and a city has only so many. */
export function mapRoutes(
  city: () => StoredCity,
  impacts: Pick<CityImpacts, 'ask' | 'siteReady'>,
): Route[] {
  const basemaps = oncePerCity<ShadedBasemap>(city)
  const files = oncePerCity<MapFile>(city)
  /** Tiles are cut one at a time, which leaves the other threads to the pages' files. */
  let cutting: Promise<unknown> = Promise.resolve()

  function fileOf(
    exchange: Exchange,
    make: (city: StoredCity) => Promise<Buffer>,
  ): Promise<MapFile> {
    requireReadOnly(exchange)
    return files(exchange.url.pathname, async (shown) => {
      const bytes = await make(shown)
      return { bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url')}"` }
    })
  }

  async function picture(exchange: Exchange): Promise<void> {
    sendFile(exchange, await fileOf(exchange, drawOverview), WEBP)
  }

  async function tile(exchange: Exchange): Promise<void> {
    const file = await fileOf(exchange, async (shown) => {
      const place = tileIn(exchange, MAP_DETAIL_ROUTES.tile, PICTURE_COLUMNS)
      const basemap = await basemaps('whole', () => shadeBasemap(shown))
      const cut = cutting.then(() => cutTile(basemap, place))
      cutting = cut.catch(() => {})
      return cut
    })
    sendFile(exchange, file, WEBP)
  }

  async function outlines(exchange: Exchange): Promise<void> {
    const file = await fileOf(exchange, async (shown) => {
      const { widthM } = shown.manifest
      const place = tileIn(exchange, MAP_DETAIL_ROUTES.outlines, outlineColumns(widthM))
      const site = await impacts.siteReady()
      await giveWay()
      const drawn = site ? outlinesOf(site, place, widthM / basemapOf(shown).width) : NO_OUTLINES
      return promisify(gzip)(JSON.stringify(drawn))
    })
    const headers = { 'content-type': JSON_HEADERS['content-type'], vary: 'accept-encoding' }
    if (/\bgzip\b/.test(String(exchange.request.headers['accept-encoding']))) {
      return sendFile(exchange, file, { ...headers, 'content-encoding': 'gzip' })
    }
    sendFile(exchange, { ...file, bytes: await promisify(gunzip)(file.bytes) }, headers)
  }

  async function need(exchange: Exchange): Promise<void> {
    const name = exchange.url.pathname.slice(MAP_DETAIL_ROUTES.need.length)
    const impact = NEED_IMPACTS.find((each) => each === name)
    if (!impact) {
      throw new HttpError(404, `The need is mapped only for ${NEED_IMPACTS.join(' and ')}`)
    }
    sendFile(exchange, await fileOf(exchange, () => drawNeed(impacts, impact)), WEBP)
  }

  function info(exchange: Exchange): void {
    requireReadOnly(exchange)
    const { credit, widthM, heightM } = city().manifest
    sendJson(exchange.response, 200, { credit, aspect: widthM / heightM } satisfies MapInfo)
  }

  return [
    { path: MAP_ROUTES.picture, handle: picture },
    { path: MAP_ROUTES.info, handle: info },
    { path: MAP_DETAIL_ROUTES.tile, handle: tile },
    { path: MAP_DETAIL_ROUTES.outlines, handle: outlines },
    { path: MAP_DETAIL_ROUTES.need, handle: need },
  ]
}

/** Keeps what is made, by name, until another city is on show. A failure is not kept. */
function oncePerCity<Made>(
  city: () => StoredCity,
): (name: string, make: (city: StoredCity) => Promise<Made>) => Promise<Made> {
  let kept: { city: StoredCity; made: Map<string, Promise<Made>> } | undefined
  return (name, make) => {
    if (kept?.city !== city()) kept = { city: city(), made: new Map() }
    const { made } = kept
    const result =
      made.get(name) ??
      make(kept.city).catch((error: unknown) => {
        made.delete(name)
        throw error
      })
    made.set(name, result)
    return result
  }
}

/** A tile has one spelling, so that nobody can have it made and kept under many. */
function tileIn({ url }: Exchange, route: string, columns: number): TilePlace {
  const name = url.pathname.slice(route.length)
  const [column = -1, row = -1] = name.split('-').map(Number)
  const isOnMap = [column, row].every((at) => Number.isInteger(at) && at >= 0 && at < columns)
  if (isOnMap && name === `${column}-${row}`) return [column, row]
  throw new HttpError(404, `The tiles go from 0-0 to ${columns - 1}-${columns - 1}`)
}

function sendFile({ request, response }: Exchange, { bytes, etag }: MapFile, kind: object): void {
  const isKnown = request.headers['if-none-match'] === etag
  const headers = { ...kind, 'cache-control': 'no-cache', etag }
  response.writeHead(isKnown ? 304 : 200, headers).end(isKnown ? undefined : bytes)
}
