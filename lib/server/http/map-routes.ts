import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { CITY_FILES } from '@/lib/protocol/city'
import { MAP_ROUTES, type MapInfo } from '@/lib/protocol/map'
import type { StoredCity } from '@/lib/server/cities/city-folders'
import { HttpError, requireReadOnly, sendJson, type Exchange, type Route } from './exchange'
import { redraw } from './redraw'

/** Enough to find one's street, and light enough for a hundred phones at once. */
const WIDTH = 1600
/** The basemap is as dark as a dome needs. */
const BRIGHTNESS = 1.55

interface MapImage {
  bytes: Buffer
  etag: string
}

export function mapRoutes(city: () => StoredCity): Route[] {
  let drawing: { city: StoredCity; picture: Promise<MapImage> } | undefined

  async function picture(exchange: Exchange): Promise<void> {
    const { request, response } = exchange
    requireReadOnly(exchange)
    if (drawing?.city !== city()) drawing = { city: city(), picture: drawMap(city()) }
    const { bytes, etag } = await drawing.picture.catch((error: unknown) => {
      drawing = undefined
      throw error
    })
    const isKnown = request.headers['if-none-match'] === etag
    const headers = { 'content-type': 'image/webp', 'cache-control': 'no-cache', etag }
    response.writeHead(isKnown ? 304 : 200, headers).end(isKnown ? undefined : bytes)
  }

  function info(exchange: Exchange): void {
    requireReadOnly(exchange)
    const { credit, widthM, heightM } = city().manifest
    sendJson(exchange.response, 200, { credit, aspect: widthM / heightM } satisfies MapInfo)
  }

  return [
    { path: MAP_ROUTES.picture, handle: picture },
    { path: MAP_ROUTES.info, handle: info },
  ]
}

async function drawMap({ folder, manifest }: StoredCity): Promise<MapImage> {
  const basemap = manifest.layers.find(({ name }) => name === 'basemap')
  if (!basemap) throw new HttpError(404, 'This city has no basemap')
  const width = Math.min(WIDTH, basemap.width)
  const size = {
    width,
    height: Math.round((width * basemap.height) / basemap.width),
    fit: 'fill',
  } as const
  const shading =
    manifest.terrain &&
    (await redraw(join(folder, CITY_FILES.hillShading), (image) =>
      image.resize(size).png({ compressionLevel: 0 }),
    ))
  const bytes = await redraw(join(folder, basemap.file), (image) =>
    image
      .resize(size)
      .composite(shading ? [{ input: shading, blend: 'overlay' }] : [])
      .linear(BRIGHTNESS)
      .webp({ quality: 62 }),
  )
  return { bytes, etag: `"${createHash('sha256').update(bytes).digest('base64url')}"` }
}
