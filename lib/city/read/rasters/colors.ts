import { times } from '@/lib/geometry/lists'
import { quantile } from '@/lib/geometry/numbers'
import type { FloatTile } from './raster-file'

const MOST_SAMPLED = 200_000
const FEWEST_LEVELS = 16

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
