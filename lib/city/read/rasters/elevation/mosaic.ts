// Joins the tiles of a model in their own pixels, so that they are interpolated as one, with no seams.
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { PlacedRaster } from '@/lib/city/read/rasters/place-rasters'
import { clearStandIns, rangeOf } from '@/lib/city/read/rasters/raster-file'
import {
  cubicAt,
  fillGaps,
  hasGaps,
  linearAt,
  shaveBumps,
  type Surface,
} from '@/lib/city/read/rasters/surface'
import { eachWarped, pixelFinder, pixelsUnder } from '@/lib/city/read/rasters/warp'
import { boxAround, middleOf } from '@/lib/geometry/box'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { steps } from '@/lib/geometry/lists'
import { distance, minus, type PlanePoint } from '@/lib/geometry/point'
import type { PostGrid } from './ground-model'

/** How far from a whole number of pixels tiles may lie apart. */
const ALIGNED = 0.1
/** Without smaller copies in a file, all its pixels are unpacked, so the surroundings get only so many. */
const MOST_FAR_PIXELS = 40_000_000
/** Half the width of what is shaved off a surface model, and the cells that it is done in. */
const BUMP = { radiusM: 20, cellM: 2 }
/** No land is lower, in metres or in feet. */
const LOWEST_LAND = -1420
/** Tiles that differ by more than this do not show the same thing. */
const DISAGREEMENT = 2.5

export class Mosaic {
  readonly tiles: { raster: PlacedRaster; offset: PlanePoint }[]
  /** The size of a pixel, along a row and along a column. */
  readonly pixelM: PlanePoint
  /** The values that were taken to mean "missing". */
  readonly standIns = new Set<number>()
  /** The tiles that lie higher than others do in many places. */
  readonly higher = new Set<PlacedRaster>()

  constructor(
    readonly first: PlacedRaster,
    private readonly map: MapFrame,
    readonly isSurface = false,
  ) {
    this.tiles = [{ raster: first, offset: [0, 0] }]
    const pixelAt = pixelFinder(first, first.crs, map)
    const middle = pixelAt(0.5, 0.5)
    const [east, south] = [pixelAt(0.5 + 1 / map.widthM, 0.5), pixelAt(0.5, 0.5 + 1 / map.heightM)]
    const sizeAlong = (axis: 0 | 1): number =>
      1 / Math.hypot(east[axis] - middle[axis], south[axis] - middle[axis])
    this.pixelM = [sizeAlong(0), sizeAlong(1)]
  }

  get cellM(): number {
    return Math.max(...this.pixelM)
  }

  /** Takes a raster whose pixels line up with the others'. */
  add(raster: PlacedRaster): boolean {
    const [own, other] = [this.first, raster].map((each) => pixelFinder(each, each.crs, this.map))
    if (!own || !other) return false
    const offsetAt = (share: number): PlanePoint => minus(own(share, share), other(share, share))
    const [x, y] = offsetAt(0.5)
    const offset: PlanePoint = [Math.round(x), Math.round(y)]
    if (![0, 1].every((share) => distance(offsetAt(share), offset) < ALIGNED)) return false
    this.tiles.push({ raster, offset })
    return true
  }

  /** Sets the posts that it reaches, but for those that already have a lower height. */
  async drawOn({ heights }: HeightGrid, posts: PostGrid): Promise<void> {
    const pixelAt = pixelFinder(this.first, this.first.crs, posts.frame)
    const wantedM = Math.max(posts.spacingM, this.isSurface ? BUMP.cellM : 0)
    const [across = 1, down = 1] = this.pixelM.map((size) =>
      Math.max(1, Math.floor(wantedM / size + 0.01)),
    )
    const seen = pixelsUnder(pixelAt, 3 * Math.max(across, down))
    const all = boxAround(
      this.tiles.flatMap(({ raster, offset: [x, y] }): PlanePoint[] => [
        [x, y],
        [x + raster.width, y + raster.height],
      ]),
    )
    const isDear = posts.areFar && this.tiles.some(({ raster }) => !raster.isQuickToSkim)
    const reach = isDear ? Math.sqrt(MOST_FAR_PIXELS) / 2 : Infinity
    const [x, y] = middleOf(seen)
    const pick = (from: number[], to: number[], step: number): number[] =>
      steps(Math.floor(Math.max(...from)) + (step >> 1), Math.ceil(Math.min(...to)) - 1, step)
    const columns = pick([seen.minX, all.minX, x - reach], [seen.maxX, all.maxX, x + reach], across)
    const rows = pick([seen.minZ, all.minZ, y - reach], [seen.maxZ, all.maxZ, y + reach], down)
    const [left, top] = [columns[0], rows[0]]
    if (left === undefined || top === undefined) return

    const known = await this.read(columns, rows, posts)
    // The cells along a gap are interpolated from something, too.
    const whole =
      hasGaps(known) || this.isSurface ? { ...known, heights: known.heights.slice() } : known
    fillGaps(whole)
    const cellM = this.cellM * down
    if (this.isSurface) shaveBumps(whole, Math.round(BUMP.radiusM / cellM))

    const heightAt = cellM > 1.9 * posts.spacingM ? cubicAt : linearAt
    eachWarped(
      { width: posts.columns, height: posts.rows },
      { width: known.columns, height: known.rows },
      (column, row) => {
        const pixel = pixelAt(column / (posts.columns - 1), row / (posts.rows - 1))
        return [(pixel[0] - left - 0.5) / across + 0.5, (pixel[1] - top - 0.5) / down + 0.5]
      },
      (post, column, row) => {
        if (Number.isNaN(known.heights[Math.floor(row) * known.columns + Math.floor(column)]))
          return
        const height = heightAt(whole, column - 0.5, row - 0.5)
        if (!((heights[post] ?? NaN) < height)) heights[post] = height
      },
    )
  }

  /** Where tiles overlap the lowest wins, which is the ground if another is a surface model. */
  private async read(columns: number[], rows: number[], { areFar }: PostGrid): Promise<Surface> {
    const heights = new Float32Array(columns.length * rows.length).fill(NaN)
    const owners = new Uint16Array(heights.length)
    const excess = this.tiles.map(() => 0)
    for (const [index, { raster, offset }] of this.tiles.entries()) {
      const within = (all: number[], start: number, length: number): number[] =>
        all.map((each) => each - start).filter((each) => each >= 0 && each < length)
      const picks = {
        columns: within(columns, offset[0], raster.width),
        rows: within(rows, offset[1], raster.height),
      }
      if (picks.columns.length === 0 || picks.rows.length === 0) continue
      const { data, width, height } = await raster.readBand(picks)
      this.clearVoids(data)
      const left = columns.findIndex((each) => each >= offset[0])
      const top = rows.findIndex((each) => each >= offset[1])
      for (let row = 0, from = 0; row < height; row++) {
        for (let to = (top + row) * columns.length + left; from < (row + 1) * width; from++, to++) {
          const value = data[from] ?? NaN
          const rise = value - (heights[to] ?? NaN)
          if (Math.abs(rise) > DISAGREEMENT) {
            const above = rise > 0 ? index : (owners[to] ?? 0)
            excess[above] = (excess[above] ?? 0) + 1
          }
          if (Number.isNaN(value) || rise >= 0) continue
          heights[to] = value
          owners[to] = index
        }
      }
    }
    for (const [index, { raster }] of this.tiles.entries()) {
      if (!areFar && (excess[index] ?? 0) > heights.length / 50) this.higher.add(raster)
    }
    return { columns: columns.length, rows: rows.length, heights }
  }

  private clearVoids(data: Float32Array): void {
    const standIns = clearStandIns(data)
    if (standIns.some((value) => value < LOWEST_LAND)) {
      // Resampling smears such a value into the cells beside it.
      data.forEach((value, cell) => value < LOWEST_LAND / 3 && (data[cell] = NaN))
    }
    if (hasZeroCollar(data)) {
      data.forEach((value, cell) => value === 0 && (data[cell] = NaN))
      standIns.push(0)
    }
    for (const value of standIns) this.standIns.add(value)
  }
}

const LOWEST_INLAND = 30
const FEWEST_LEVELS = 16

/** Programs fill what lies outside a clipped model with 0. At a real coast there is low land too. */
function hasZeroCollar(data: Float32Array): boolean {
  if (!data.includes(0) || rangeOf(data, 0)[0] < LOWEST_INLAND) return false
  const levels = new Set<number>()
  return data.some((value) => levels.add(value).size > FEWEST_LEVELS)
}
