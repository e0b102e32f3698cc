import type { HeightGrid } from './height-grid'
import { distance } from './point'
import { edges, type Polygon } from './polygon'

/** The uphill wall shows at least this much of itself. */
const LEAST_WALL_M = 2.5
/** Walls go this far under the ground, which is drawn coarser from afar. */
export const FOUNDATION_M = 1

interface GroundRange {
  low: number
  high: number
}

/** The lowest and highest ground along the walls of some footprints. */
export function groundUnder(footprints: readonly Polygon[], ground: HeightGrid): GroundRange {
  let [low, high] = [Infinity, -Infinity]
  for (const [from, to] of footprints.flat().flatMap(edges)) {
    const count = Math.ceil((distance(from, to) / ground.spacingM) * 2)
    const [east, south] = [(to[0] - from[0]) / count, (to[1] - from[1]) / count]
    for (let step = 0; step < count; step++) {
      const height = ground.heightAt(from[0] + east * step, from[1] + south * step)
      low = Math.min(low, height)
      high = Math.max(high, height)
    }
  }
  return { low, high }
}

/** Heights count from the lowest corner, as in OpenStreetMap, unless the hill would then bury a roof. */
export function floorOn({ low, high }: GroundRange, wallsM: number): number {
  return Math.max(low, high - Math.max(0, wallsM - LEAST_WALL_M))
}
