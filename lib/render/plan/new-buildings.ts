import type { BufferGeometry } from 'three'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { subdivide } from '@/lib/geometry/line'
import { clamp, hashPlace, highest, least } from '@/lib/geometry/numbers'
import { between, distance, type PlanePoint } from '@/lib/geometry/point'
import { closed, type Ring } from '@/lib/geometry/polygon'
import type { NewBuilding } from '@/lib/plan/planned-city'
import { BUILDING, PLACEMENT } from '@/lib/render/city/geometry'
import { FaceList, type FaceValues } from './face-list'

/** The uphill wall shows at least this much of itself, as an imported building's does. */
const LEAST_WALL_M = 2.5
const FOUNDATION_M = 1.5
const PENTHOUSE_M = 3.2

/** The y of a new building's floor, and of the foot of its walls. */
export function footingOn(ground: HeightGrid, footprint: Ring, heightM: number): [number, number] {
  const heights = subdivide(closed(footprint), ground.spacingM).map((at) => ground.heightAt(...at))
  const low = least(heights)
  return [Math.max(low, highest(heights) - Math.max(0, heightM - LEAST_WALL_M)), low - FOUNDATION_M]
}

/** The plan's buildings, for the same shaders as the city's own. */
export function newBuildingMeshes(
  buildings: readonly NewBuilding[],
  ground: HeightGrid,
  slotOf: (building: NewBuilding) => number,
): { roofs: BufferGeometry; walls: BufferGeometry } {
  const [roofs, walls] = [new FaceList(), new FaceList()]
  for (const building of buildings) {
    const { middle, footprint, heightM } = building
    const [floor, foot] = footingOn(ground, footprint, heightM)

    function addStorey(ring: Ring, bottom: number, eaves: number): void {
      const shared: FaceValues = {
        [BUILDING]: [hashPlace(middle), eaves],
        [PLACEMENT]: [slotOf(building), floor],
      }
      let start: PlanePoint = middle
      roofs.addTop(ring, floor + eaves, shared)
      walls.addSides(ring, [bottom, floor + eaves], {
        ...shared,
        anchor: middle,
        uv([x, y, z], at) {
          if (at === 0) start = [x, z]
          return [distance(start, [x, z]), y - floor]
        },
      })
    }

    // A top storey that is set back makes a box read as a building.
    const mainM =
      heightM > 3 * PENTHOUSE_M
        ? heightM - PENTHOUSE_M * clamp(Math.floor(heightM / 50), 1, 3)
        : heightM
    addStorey(footprint, foot, mainM)
    if (mainM < heightM) {
      addStorey(
        footprint.map((corner) => between(middle, corner, 0.72)),
        floor + mainM,
        heightM,
      )
    }
  }
  return { roofs: roofs.toGeometry(), walls: walls.toGeometry() }
}
