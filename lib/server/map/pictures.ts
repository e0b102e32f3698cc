// The pictures of the phones' map. sharp makes them, off the server's thread.
import { join } from 'node:path'
import { IMPACT_STYLES } from '@/lib/city/impacts/maps/styles'
import { shareAmong } from '@/lib/city/raster/ramp'
import { sharp } from '@/lib/city/raster/sharp'
import type { ImpactService } from '@/lib/plan/impact-service'
import { CITY_FILES, type CityLayer } from '@/lib/protocol/city'
import { IMPACT_RASTER_PREFIX } from '@/lib/protocol/impacts'
import { NEED_COLOR, PICTURE_COLUMNS, type NeedImpact } from '@/lib/protocol/map-detail'
import type { StoredCity } from '@/lib/server/cities/city-folders'
import { HttpError } from '@/lib/server/http/exchange'
import { redraw } from '@/lib/server/http/redraw'

/** Enough to find one's street, and light enough for a hundred phones at once. */
const OVERVIEW_WIDTH = 1600
const NEED_WIDTH = 800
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

/** These impacts' maps darken steadily with distance, so what is darker than their line lies beyond it. */
export async function drawNeed(
  impacts: Pick<ImpactService, 'map'>,
  impact: NeedImpact,
): Promise<Buffer> {
  const bare = { changes: [], levelM: 0, rainMm: 0 }
  const map = await impacts.map(IMPACT_RASTER_PREFIX + impact, bare, { width: NEED_WIDTH })
  if (!map) throw new HttpError(503, 'That map cannot be computed just now')

  const { ramp, marks, line = 0 } = IMPACT_STYLES[impact]
  const background = ramp.css(shareAmong(marks, line))
  const [limit] = await sharp({ create: { width: 1, height: 1, channels: 3, background } })
    .greyscale()
    .raw()
    .toBuffer()
  // Water is clear, and nobody lives there.
  const isLand = await sharp(map).extractChannel('alpha').threshold(64).png().toBuffer()
  const isNear = await sharp(map).removeAlpha().threshold(limit).png().toBuffer()
  const isFar = await sharp(isNear).negate().png().toBuffer()
  const mask = await sharp(isFar).boolean(isLand, 'and').png().toBuffer()
  const { data, info } = await sharp(mask)
    .blur(1)
    .extractChannel(0)
    .png()
    .toBuffer({ resolveWithObject: true })
  const { width, height } = info
  return sharp({ create: { width, height, channels: 3, background: NEED_COLOR } })
    .joinChannel(data)
    .webp({ quality: QUALITY, alphaQuality: 30 })
    .toBuffer()
}
