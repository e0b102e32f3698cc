import { MAP_ASPECT } from '@/lib/city/model/map-frame'
import { sharp } from '@/lib/city/raster/sharp'
import { cutShort } from '@/lib/city/read/files'
import { readCrsBeside, type PixelGrid } from '@/lib/city/read/rasters/georeference'
import { colorBrush, warp } from '@/lib/city/read/rasters/warp'
import type { Report } from '@/lib/city/source'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { windowOnto, type Placed, type Placing } from './placing'

/** As large as browsers decode. */
const LARGEST_SIDE = 16_384
const LIMITS = { limitInputPixels: LARGEST_SIDE ** 2, failOn: 'error' } as const

function unreadable(path: string): (error: unknown) => never {
  return (error) => {
    const cause = errorMessage(error)
    if (/pixel limit/.test(cause)) {
      throw new UserError(
        `${path} is larger than ${LARGEST_SIDE} × ${LARGEST_SIDE} pixels. Scale it down.`,
      )
    }
    const isCut = /premature|truncated|end of|read error/i.test(cause)
    throw isCut
      ? cutShort(path)
      : new UserError(`${path} is not a readable image (${cause.split('\n')[0]}).`)
  }
}

/** Decodes all of an image that is used as it is, so that a broken one fails now and not in a show. */
export async function checkImage(path: string, report: Report): Promise<void> {
  const { width, height } = await sharp(path, LIMITS).metadata().catch(unreadable(path))
  await sharp(path, LIMITS).resize(8, 8, { fit: 'fill' }).raw().toBuffer().catch(unreadable(path))
  report.read.push(`${path}: ${width} × ${height} pixels, to cover the whole map`)
  if (Math.abs(width / height / MAP_ASPECT - 1) > 0.02) {
    report.warnings.push(
      `${path} is stretched to the map's 4:3. With a world file it would be placed instead.`,
    )
  }
}

export function toPng(path: string): Promise<Buffer> {
  return sharp(path, LIMITS).png().toBuffer().catch(unreadable(path))
}

export async function placeImage(grid: PixelGrid, placing: Placing): Promise<Placed> {
  const { path } = placing
  const { width, height } = await sharp(path, LIMITS).metadata().catch(unreadable(path))
  const crs = placing.crs ?? (await readCrsBeside(path))
  const window = windowOnto({ width, height, grid, crs }, placing)
  const { data, info } = await sharp(path, LIMITS)
    .extract({ left: window.left, top: window.top, width: window.width, height: window.height })
    .resize(Math.ceil(window.width / window.step), Math.ceil(window.height / window.step), {
      fit: 'fill',
    })
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true })
    .catch(unreadable(path))
  return { picture: warp(window, { ...info, data }, colorBrush()), fields: [] }
}
