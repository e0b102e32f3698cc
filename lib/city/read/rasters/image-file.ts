import { sharp } from '@/lib/city/raster/sharp'
import { cutShort } from '@/lib/city/read/files'
import { at } from '@/lib/geometry/lists'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { readWorldFile } from './georeference'
import type { FloatTile, PixelPicks, RasterFile } from './raster-file'

export const IMAGE_FILE = /\.(png|jpe?g|webp)$/i
/** As large as browsers decode. */
const LARGEST_SIDE = 16_384
export const IMAGE_LIMITS = { limitInputPixels: LARGEST_SIDE ** 2, failOn: 'error' } as const

export function unreadableImage(path: string): (error: unknown) => never {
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

/** A PNG, JPEG or WebP. Returns `undefined` if no file beside it says where it is. */
export async function openImage(path: string): Promise<RasterFile | undefined> {
  const grid = await readWorldFile(path)
  if (!grid) return undefined
  const { width, height } = await sharp(path, IMAGE_LIMITS).metadata().catch(unreadableImage(path))

  /** Scales down all the pixels that the picks are spread over. */
  async function read({ columns, rows }: PixelPicks): Promise<FloatTile> {
    const [[left, right], [top, bottom]] = [spanOf(columns, width), spanOf(rows, height)]
    const { data, info } = await sharp(path, IMAGE_LIMITS)
      .extract({ left, top, width: right - left, height: bottom - top })
      .resize(columns.length, rows.length, { fit: 'fill' })
      .toColourspace('srgb')
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true })
      .catch(unreadableImage(path))
    return { width: info.width, height: info.height, channels: 4, data: new Float32Array(data) }
  }
  async function readBand(picks: PixelPicks, band = 0): Promise<FloatTile> {
    const tile = await read(picks)
    return { ...tile, channels: 1, data: tile.data.filter((_, index) => index % 4 === band) }
  }
  const colors = { isGuess: false, read }
  return {
    path,
    width,
    height,
    grid,
    crs: undefined,
    bands: 4,
    isBytes: true,
    isQuickToSkim: true,
    colors,
    readBand,
  }
}

function spanOf(picks: number[], size: number): [start: number, end: number] {
  const [first, last] = [at(picks, 0), at(picks, -1)]
  const margin = Math.floor(((last - first) / (picks.length - 1) || 1) / 2)
  return [Math.max(0, first - margin), Math.min(size, last + 1 + margin)]
}
