// The pictures of the phones' map. sharp makes them, off the server's thread.
import { join } from 'node:path'
import { sharp } from '@/lib/city/raster/sharp'
import { CITY_FILES, type CityLayer } from '@/lib/protocol/city'
import { PICTURE_COLUMNS, type NeedImpact } from '@/lib/protocol/map-detail'
import type { StoredCity } from '@/lib/server/cities/city-folders'
import { HttpError } from '@/lib/server/http/exchange'
import { redraw } from '@/lib/server/http/redraw'
import type { CityImpacts } from '@/lib/server/impacts/city-impacts'

/** Enough to find one's street, and light enough for a hundred phones at once. */
const OVERVIEW_WIDTH = 1600
/** The basemap is as dark as a dome needs. */
const BRIGHTNESS = 1.55
const QUALITY = 62

export type TilePlace = [column: number, row: number]

/** Unpacked, with three bytes a pixel. */
export interface ShadedBasemap {
  pixels: Buffer
  raw: { width: number; height: number; channels: 3 }
}

export function basemapOf({ manifest }: StoredCity): CityLayer {
  const basemap = manifest.layers.find(({ name }) => name === 'basemap')
  if (!basemap) throw new HttpError(404, 'This city has no basemap')
  return basemap
}

export async function shadeBasemap(city: StoredCity, widest = Infinity): Promise<ShadedBasemap> {
  const basemap = basemapOf(city)
  const width = Math.min(widest, basemap.width)
  const height = Math.round((width * basemap.height) / basemap.width)
  const size = { width, height, fit: 'fill' } as const
  const shading =
    city.manifest.terrain &&
    (await redraw(join(city.folder, CITY_FILES.hillShading), (image) =>
      image.resize(size).removeAlpha().toColourspace('b-w').raw(),
    ))
  const raw = { width, height, channels: 1 } as const
  const pixels = await redraw(join(city.folder, basemap.file), (image) =>
    image
      .resize(size)
      .composite(shading ? [{ input: shading, raw, blend: 'overlay' }] : [])
      .linear(BRIGHTNESS)
      .removeAlpha()
      .raw(),
  )
  return { pixels, raw: { ...raw, channels: 3 } }
}

export async function drawOverview(city: StoredCity): Promise<Buffer> {
  const { pixels, raw } = await shadeBasemap(city, OVERVIEW_WIDTH)
  return sharp(pixels, { raw }).webp({ quality: QUALITY }).toBuffer()
}

export function cutTile({ pixels, raw }: ShadedBasemap, [column, row]: TilePlace): Promise<Buffer> {
  const edge = (index: number, size: number): number => Math.floor((index * size) / PICTURE_COLUMNS)
  const [left, top] = [edge(column, raw.width), edge(row, raw.height)]
  const width = Math.max(1, edge(column + 1, raw.width) - left)
  const height = Math.max(1, edge(row + 1, raw.height) - top)
  return sharp(pixels, { raw })
    .extract({ left, top, width, height })
    .webp({ quality: QUALITY })
    .toBuffer()
}

/** Of the city without a plan, since the route knows no room. */
export async function drawNeed(
  impacts: Pick<CityImpacts, 'ask'>,
  impact: NeedImpact,
): Promise<Buffer> {
  const png = await impacts.ask({ kind: 'need', scenario: '{}', impact }, {}).catch(() => undefined)
  if (!png) throw new HttpError(503, 'That map cannot be computed just now')
  return sharp(png).webp({ quality: QUALITY }).toBuffer()
}
