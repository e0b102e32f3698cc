// Lays elevation models over one another, and judges each by those that it overlaps.
import { FOOT_M } from '@/lib/city/read/rasters/georeference'
import { fillGaps, hasGaps } from '@/lib/city/read/rasters/surface'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { quantile } from '@/lib/geometry/numbers'
import type { GroundModel, PostGrid } from './ground-model'

/** A finer model's difference from a coarser one fades over this many of the coarser one's cells. */
const BLEND = { cells: 4, leastM: 100 }
/** A coarser model is too smooth to show what stands on the ground. */
const COARSEST_OPEN_GROUND_M = 5.5
const HIGHEST_LAND_M = 8900
const COMPARED_POSTS = 40_000
/** Nearer to the sea, the ratio of two heights says nothing. */
const LEAST_COMPARED_M = 10

export interface ModelLayer {
  model: GroundModel
  /** Its heights over the map, in metres once its unit is settled. */
  grid: HeightGrid
}

/**
 * Lays a finer model over a coarser one. The finer one stays as it is, and the coarser one bends to
 * meet its edge.
 */
export function overlay(fine: HeightGrid, coarse: HeightGrid, coarseCellM: number): HeightGrid {
  if (!hasGaps(fine)) return fine
  const rises = new HeightGrid(
    fine,
    fine.heights.map((height, post) => height - (coarse.heights[post] ?? NaN)),
  )
  const reachM = Math.max(BLEND.leastM, BLEND.cells * coarseCellM)
  // The skin trails off for about three times its reach.
  fillGaps(rises, { cells: reachM / fine.spacingM / 3, beyond: 0 })
  const heights = fine.heights.map((height, post) =>
    Number.isNaN(height) ? (coarse.heights[post] ?? NaN) + (rises.heights[post] ?? 0) : height,
  )
  return new HeightGrid(fine, heights)
}

export async function heightsInMetres(model: GroundModel, posts: PostGrid): Promise<HeightGrid> {
  return scaled(await model.heightsOn(posts), model.unitM)
}

export function scaled(grid: HeightGrid, unitM = 1): HeightGrid {
  return unitM === 1
    ? grid
    : new HeightGrid(
        grid,
        grid.heights.map((height) => height * unitM),
      )
}

/** Why a model that names no unit seems to be in feet, if it does. Other models count for most. */
export function reasonForFeet(layer: ModelLayer, others: ModelLayer[]): string | undefined {
  for (const other of others) {
    const ratios = sharedHeights(layer, other)
      .filter(([, theirs]) => theirs > LEAST_COMPARED_M)
      .map(([own, theirs]) => own / theirs)
    if (ratios.length === 0) continue
    const isNear = (ratio: number): boolean =>
      [0.25, 0.75].every((share) => Math.abs(quantile(ratios, share) / ratio - 1) < 0.2)
    if (isNear(1 / FOOT_M)) return `they are about 3.3 times those of ${other.model.name}`
    if (isNear(1) && other.model.unitM === 1) return undefined
  }
  if (layer.grid.heights.some((height) => height > HIGHEST_LAND_M))
    return 'no land is so many metres high'
  return layer.model.signOfFeet
}

/** A surface model lies on a fine ground model in the open, well above it elsewhere, and never below. */
export function standsOn(layer: ModelLayer, ground: ModelLayer): boolean {
  const rises = sharedHeights(layer, ground).map(([own, theirs]) => own - theirs)
  const isOnIt = [0.02, 0.2].every((share) => Math.abs(quantile(rises, share)) < 0.75)
  return ground.model.cellM < COARSEST_OPEN_GROUND_M && isOnIt && quantile(rises, 0.9) > 3
}

function sharedHeights(a: ModelLayer, b: ModelLayer): [number, number][] {
  const { heights } = a.grid
  const stride = Math.ceil(heights.length / COMPARED_POSTS)
  const shared: [number, number][] = []
  for (let post = 0; post < heights.length; post += stride) {
    const [own = NaN, theirs = NaN] = [heights[post], b.grid.heights[post]]
    if (!Number.isNaN(own + theirs)) shared.push([own, theirs])
  }
  return shared
}
