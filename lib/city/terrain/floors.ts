import type { Building, BuildingForm, Terrain } from '@/lib/city/model/city-model'
import { floorOn, FOUNDATION_M, groundUnder } from '@/lib/geometry/footing'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { highest, quantile } from '@/lib/geometry/numbers'
import { pictureY } from '@/lib/protocol/city'

/** How far a 3D model may differ from a fine elevation model, and how deep it may reach under it. */
const MODEL_ERROR_M = 2
const CELLAR_M = 10

/** The parts of a building share a floor, which keeps the roof of each out of the hill. */
function floorOf({ outline, solids }: BuildingForm, ground: HeightGrid): number {
  const { low } = groundUnder(outline, ground)
  return highest([
    low,
    ...solids.map(({ footprint, eaves }) =>
      floorOn({ ...groundUnder([footprint], ground), low }, eaves),
    ),
  ])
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
    const isNear = base < high + tolerance && base > low - tolerance - CELLAR_M
    return agrees && isNear ? floorOn({ low: base, high }, top) : floorOf(building, ground)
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
