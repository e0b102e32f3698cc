import { positionAt, type MapFrame } from '@/lib/city/model/map-frame'
import { cellsInside, Grid } from '@/lib/city/raster/grid'
import type { Elevation } from '@/lib/city/source'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { subdivide } from '@/lib/geometry/line'
import { clamp } from '@/lib/geometry/numbers'
import { closed, type Polygon } from '@/lib/geometry/polygon'
import { asPacked } from '@/lib/protocol/packed-numbers'

/** The ground is a whole number of blocks across, so that it can be drawn in equal chunks. */
const BLOCK_CELLS = 32
const SPACING_M = { finest: 1, usual: 4 }
/** Posts get closer than usual up to the first number of cells, and never pass the second. */
const MOST_CELLS = { fine: 1024, any: 2048 }

/** An elevation model that is asked in the map's metres. */
export interface MapElevation {
  cellM: number
  heightAt: (x: number, z: number) => number
}

export function elevationOnMap(elevation: Elevation, frame: MapFrame): MapElevation {
  const [east, north] = positionAt(frame, { u: 1, v: 0 })
  const { longitude, latitude, widthM, heightM } = frame
  // A hair short, so that the map's edge is measured inside it, where the model has no gaps.
  const perX = ((east - longitude) / (widthM / 2)) * (1 - 1e-7)
  const perZ = ((latitude - north) / (heightM / 2)) * (1 - 1e-7)
  return {
    cellM: elevation.cellM,
    heightAt: (x, z) => elevation.heightAt([longitude + x * perX, latitude + z * perZ]),
  }
}

/** A grid whose cells are centred on the ground's posts, so that the raster filters work on them. */
export function postsFor(frame: MapFrame, cellM: number): Grid {
  const { widthM, heightM } = frame
  const wanted = widthM / clamp(cellM / 2, SPACING_M.finest, SPACING_M.usual)
  // On a large map, posts much closer than the model's own would add nothing.
  const useful = widthM / Math.max(SPACING_M.usual, cellM / 2)
  const count = Math.min(wanted, clamp(useful, MOST_CELLS.fine, MOST_CELLS.any))
  const cells = Math.ceil(count / BLOCK_CELLS) * BLOCK_CELLS
  const spacingM = widthM / cells
  return new Grid({ ...frame, widthM: widthM + spacingM, heightM: heightM + spacingM }, cells + 1)
}

export function toHeightGrid({ width, height, cellM, values }: Grid): HeightGrid {
  return new HeightGrid(
    { columns: width, rows: height, spacingM: cellM },
    values.map((metres) => asPacked(metres)),
  )
}

/** The posts inside a polygon, and those at the corners of each cell that its outline runs through. */
export function postsUnder(polygon: Polygon, grid: Grid): number[] {
  const { width, height, cellM } = grid
  const rim = new Set<number>()
  for (const [x, z] of polygon.flatMap((ring) => subdivide(closed(ring), cellM / 3))) {
    const column = Math.floor(x / cellM + (width - 1) / 2)
    const row = Math.floor(z / cellM + (height - 1) / 2)
    if (column < 0 || row < 0 || column >= width - 1 || row >= height - 1) continue
    for (const corner of [0, 1, width, width + 1]) rim.add(row * width + column + corner)
  }
  return [...rim, ...cellsInside(polygon, grid).filter((post) => !rim.has(post))]
}

/** Spreads from some posts to their neighbours for as long as `enter` agrees. Returns them nearest first. */
export function spread(
  grid: Grid,
  start: Iterable<number>,
  enter: (post: number, from: number) => boolean,
): number[] {
  const reached = new Set(start)
  for (const from of reached) {
    grid.eachNeighbour(from, (post) => {
      if (!reached.has(post) && enter(post, from)) reached.add(post)
    })
  }
  return [...reached]
}
