import { times } from '@/lib/geometry/lists'
import { quantile } from '@/lib/geometry/numbers'
import { emptyTile, type FloatTile, type RasterColors, type RasterFile } from './raster-file'
import { picksIn, type Window } from './warp'

const MOST_SAMPLED = 200_000
const FEWEST_LEVELS = 16
const ROWS_AT_ONCE = 512

/** Some of the values that are not missing, evenly spread. */
export function sampleOf(data: Float32Array): number[] {
  const present = data.filter((value) => !Number.isNaN(value))
  const count = Math.min(present.length, MOST_SAMPLED)
  return times(count, (at) => present[Math.floor((at * present.length) / count)] ?? 0)
}

/** The value to show as white. Satellites use only a small part of their sixteen bits. */
export function whiteOf(tiles: FloatTile[]): number {
  const colors = tiles.flatMap(({ data, channels }) =>
    sampleOf(data.filter((_, at) => at % channels < 3)),
  )
  return quantile(colors, 0.99) || 1
}

/**
 * Programs call the fourth band alpha, though an aerial photo has near infrared there. This makes such
 * a tile opaque, and tells whether it was one. Real alpha is mostly all or nothing.
 */
export function dropInfrared({ data, channels }: FloatTile): boolean {
  if (channels < 4) return false
  const pixels = data.length / channels
  const count = Math.min(pixels, MOST_SAMPLED)
  const alphas = times(
    count,
    (at) => data[Math.floor((at * pixels) / count) * channels + 3] ?? 0,
  ).filter(Boolean)
  const partial = alphas.filter((alpha) => alpha !== 255 && alpha !== 65_535)
  if (partial.length < count * 0.6 || new Set(partial).size < FEWEST_LEVELS) return false
  for (let at = 3; at < data.length; at += channels) if (data[at] !== 0) data[at] = 255
  return true
}

/** Reads a window's colours. Where pixels are left out, each is the mean of four, or roofs would sparkle. */
export async function readColors(
  raster: RasterFile,
  colors: RasterColors,
  window: Window,
): Promise<FloatTile> {
  const picks = picksIn(window)
  if (window.step < 2 || raster.isQuickToSkim) return colors.read(picks)
  const reach = Math.max(1, Math.floor(window.step / 2))
  const doubled = (pixels: number[]): number[] =>
    pixels.flatMap((pixel) => [Math.max(0, pixel - reach), pixel])
  let tile: FloatTile | undefined
  for (let top = 0; top < picks.rows.length; top += ROWS_AT_ONCE) {
    const rows = picks.rows.slice(top, top + ROWS_AT_ONCE)
    const { data, width, channels } = await colors.read({
      columns: doubled(picks.columns),
      rows: doubled(rows),
    })
    tile ??= emptyTile(picks, channels)
    const line = width * channels
    let to = top * tile.width * channels
    for (let start = 0; start < data.length; start += 2 * line) {
      for (let pixel = start; pixel < start + line; pixel += 2 * channels) {
        for (let from = pixel; from < pixel + channels; from++) {
          const upper = (data[from] ?? 0) + (data[from + channels] ?? 0)
          tile.data[to++] =
            (upper + (data[from + line] ?? 0) + (data[from + line + channels] ?? 0)) / 4
        }
      }
    }
  }
  return tile ?? emptyTile(picks)
}
