import type { Crs } from '@/lib/city/read/crs'
import type { PixelGrid } from './georeference'

export interface GeoRaster {
  width: number
  height: number
  grid: PixelGrid
  /** What the file itself names. A file beside it may name one too. */
  crs: Crs | undefined
}

/** The pixels to read: those of these columns in these rows, both in rising order. */
export interface PixelPicks {
  columns: number[]
  rows: number[]
}

/** Pixels, row by row. One whose first value is NaN is missing. */
export interface Tile<Data extends ArrayLike<number> = ArrayLike<number>> {
  width: number
  height: number
  channels: number
  data: Data
}

export type FloatTile = Tile<Float32Array>

/** A raster of any size and format, of which only what is asked for is read. */
export interface RasterFile extends GeoRaster {
  path: string
  bands: number
  /** Its values are 256 at most, as in a scan, a hill shading or a map of classes. */
  isBytes?: boolean
  /** Reading every so many of its pixels is that much quicker than reading all. */
  isQuickToSkim?: boolean
  /** The length in metres of its values' unit, if it says. */
  unitM?: number
  /** The red, green and blue of each class. */
  palette?: number[][]
  /** Only a raster that shows a picture has these. */
  colors?: RasterColors
  /** Values with their scale and offset applied. Those that the file calls missing are NaN. */
  readBand(picks: PixelPicks, band?: number): Promise<FloatTile>
}

export interface RasterColors {
  /** The file does not say that its first three bands are red, green and blue. */
  isGuess: boolean
  /** Red, green, blue and perhaps alpha, which may run past 255. */
  read(picks: PixelPicks): Promise<FloatTile>
}

export function emptyTile({ columns, rows }: PixelPicks, channels = 1): FloatTile {
  const [width, height] = [columns.length, rows.length]
  return { width, height, channels, data: new Float32Array(width * height * channels).fill(NaN) }
}

/** Programs that state no value for "missing" use the ends of the range of floats. */
const ABSURD = 1e30
const STAND_IN = /^-?(9{2,}(\.9+)?|8{4}|3276[78]|6553[56]|2147484000|4294967000|1e\+\d+|10{5,})$/
const BYTE_ENDS = [255, -128]

/**
 * Clears values such as −9999 that stand for "missing" without the file saying so, and returns them.
 * They must lie far from all the other values.
 */
export function clearStandIns(data: Float32Array, isBytes = false): number[] {
  const cleared: number[] = []
  for (;;) {
    const [low, high] = rangeOf(data)
    const standIn = [low, high].find((end) => {
      if (Math.abs(end) > ABSURD) return low <= high
      const isByteEnd = isBytes && BYTE_ENDS.includes(end)
      if (!isByteEnd && !STAND_IN.test(String(Number(end.toPrecision(7))))) return false
      const [from, to] = rangeOf(data, end)
      if (from > to) return end <= -999 || end > 9999
      const gap = end === low ? from - end : end - to
      // 99 and 255 are also common as classes and as measurements.
      if (end > 0 && end < 9999) return from < to && gap > 1.4 * (to - from) && end >= 255
      return end < 0 ? gap > Math.min(to - from, -end / 2) && gap > -end / 4 : gap > to - from
    })
    if (standIn === undefined) return cleared
    for (let at = 0; at < data.length; at++) if (data[at] === standIn) data[at] = NaN
    if (Math.abs(standIn) <= ABSURD) cleared.push(Number(standIn.toPrecision(7)))
  }
}

/** The lowest and the highest value, apart from NaN and `except`. */
export function rangeOf(data: Float32Array, except = NaN): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity]
  for (let at = 0; at < data.length; at++) {
    const value = data[at] ?? NaN
    if (value === except) continue
    if (value < low) low = value
    if (value > high) high = value
  }
  return [low, high]
}
