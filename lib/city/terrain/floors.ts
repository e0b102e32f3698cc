import type { Building, BuildingForm, Terrain } from '@/lib/city/model/city-model'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { highest, quantile } from '@/lib/geometry/numbers'
import { distance } from '@/lib/geometry/point'
import { edges, type Polygon } from '@/lib/geometry/polygon'
import { pictureY } from '@/lib/protocol/city'

/** The uphill wall shows at least this much of itself. */
const LEAST_WALL_M = 2.5
/** Walls go this far under the ground, which is drawn coarser from afar. */
const FOUNDATION_M = 1

/** How far a 3D model may differ from a fine elevation model, and how deep it may reach under it. */
const MODEL_ERROR_M = 2
const CELLAR_M = 10

interface GroundRange {
  low: number
  high: number
}

/** The lowest and highest ground along the walls of some footprints. */
function groundUnder(footprints: readonly Polygon[], ground: HeightGrid): GroundRange {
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
function floorOf({ outline, solids }: BuildingForm, ground: HeightGrid): number {
  const { low } = groundUnder(outline, ground)
  const clear = solids.map(
    ({ footprint, eaves }) =>
      groundUnder([footprint], ground).high - Math.max(0, eaves - LEAST_WALL_M),
  )
  return Math.max(low, highest(clear))
}

/** A building, with the height that its 3D model gives its lowest point. */
export interface ModelledForm extends BuildingForm {
  base?: number
}

/**
 * The floor of each building. 3D models keep their own heights if most of them agree with the
 * ground, which those do not that count from the ellipsoid or all from zero.
 */
export function floorsOf(buildings: readonly ModelledForm[], { ground, cellM }: Terrain): number[] {
  const tolerance = MODEL_ERROR_M + cellM / 2
  const ranges = buildings.map(({ base, outline }) =>
    base === undefined ? undefined : { base, ...groundUnder(outline, ground) },
  )
  const modelled = ranges.filter((range) => range !== undefined)
  const offsets = modelled.map(({ base, low }) => base - low)
  const isAtZero =
    quantile(
      modelled.map(({ base }) => Math.abs(base)),
      0.75,
    ) < 0.01
  const offset = quantile(offsets, 0.5)
  const agrees = !isAtZero && offset < tolerance && offset > -tolerance - CELLAR_M / 2

  return buildings.map((building, index) => {
    const range = ranges[index]
    if (!range) return floorOf(building, ground)
    const { base, low, high } = range
    // A model's low parts may be meant to lie in the hill, so only its top must show.
    const top = highest(building.solids.map((solid) => solid.top))
    const unburied = high - Math.max(0, top - LEAST_WALL_M)
    const isNear = base < high + tolerance && base > low - tolerance - CELLAR_M
    return agrees && isNear ? Math.max(base, unburied) : floorOf(building, ground)
  })
}

/** Where a building stands in the picture: the y of its floor, and of the foot of its walls. */
export interface Footing {
  floor: number
  foot: number
  /** How far the ground rises along its walls, in true metres. */
  slope: number
}

/** A stretched hill would bury a building, so it keeps its true height over its highest ground. */
export function footingOf({ outline, floor }: Building, terrain?: Terrain): Footing {
  if (!terrain) return { floor: 0, foot: 0, slope: 0 }
  const { low, high } = groundUnder(outline, terrain.ground)
  const [lowY, highY] = [pictureY(terrain, low), pictureY(terrain, high)]
  const y = Math.max(highY - (high - floor), lowY - Math.max(0, low - floor))
  return { floor: y, foot: Math.min(y, lowY) - FOUNDATION_M, slope: high - low }
}
