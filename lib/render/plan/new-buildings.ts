import type { BufferGeometry } from 'three'
import { floorOn, FOUNDATION_M, groundUnder } from '@/lib/geometry/footing'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { clamp, hashPlace } from '@/lib/geometry/numbers'
import { between, distance } from '@/lib/geometry/point'
import { edges, type Ring } from '@/lib/geometry/polygon'
import { raised } from '@/lib/geometry/space'
import type { NewBuilding } from '@/lib/plan/planned-city'
import { packFinish, type BuildingKind } from '@/lib/protocol/finish'
import { BUILDING, FINISH, PLACEMENT } from '@/lib/render/city/geometry'
import { clockwise, FaceList, type FaceValues } from './face-list'

const PENTHOUSE_M = 3.2
const KINDS: Record<NewBuilding['use'], BuildingKind> = { homes: 'mixed', work: 'office' }

/** The plan's buildings, as meshes like the city's own. */
export function newBuildingMeshes(
  buildings: readonly NewBuilding[],
  ground: HeightGrid,
  slotOf: (building: NewBuilding) => number,
): { roofs: BufferGeometry; walls: BufferGeometry } {
  const [roofs, walls] = [new FaceList(), new FaceList()]
  for (const building of buildings) {
    const { middle, footprint, heightM, use } = building
    const under = groundUnder([[footprint]], ground)
    const floor = floorOn(under, heightM)

    function addStorey(ring: Ring, bottom: number, eaves: number): void {
      const shared: FaceValues = {
        [BUILDING]: [hashPlace(middle), eaves],
        [PLACEMENT]: [slotOf(building), floor],
        [FINISH]: [packFinish({ kind: KINDS[use] })],
      }
      const top = floor + eaves
      roofs.addTop(ring, top, shared)
      for (const [from, to] of edges(clockwise(ring))) {
        walls.add([raised(from, bottom), raised(from, top), raised(to, top), raised(to, bottom)], {
          ...shared,
          uv: ([x, y, z]) => [distance(from, [x, z]), y - floor],
        })
      }
    }

    // A top storey that is set back makes a box read as a building.
    const mainM =
      heightM > 3 * PENTHOUSE_M
        ? heightM - PENTHOUSE_M * clamp(Math.floor(heightM / 50), 1, 3)
        : heightM
    addStorey(footprint, under.low - FOUNDATION_M, mainM)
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
