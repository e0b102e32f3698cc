import { sortedBy } from '@/lib/city/lists'
import { boxAround, boxesMeet } from './box'
import type { Polygon } from './polygon'
import { ringArea, ringContains, type Ring } from './ring'

const PROBES = 5

/** Gives each hole to the smallest outline around it. `strays` are the holes that have none. */
export function nestRings(
  outlines: readonly Ring[],
  holes: readonly Ring[],
): { polygons: Polygon[]; strays: Ring[] } {
  const polygons = outlines.map((outline): Polygon => [outline])
  if (holes.length === 0) return { polygons, strays: [] }

  const smallestFirst = sortedBy(polygons, ([outline]) => Math.abs(ringArea(outline))).map(
    (polygon) => ({ polygon, box: boxAround(polygon[0]) }),
  )
  const strays: Ring[] = []
  for (const hole of holes) {
    const box = boxAround(hole)
    const owner = smallestFirst.find(
      (each) => boxesMeet(each.box, box) && surrounds(each.polygon[0], hole),
    )
    if (owner) owner.polygon.push(hole)
    else strays.push(hole)
  }
  return { polygons, strays }
}

/** By a majority of a few corners, since a hole may touch its outline. */
function surrounds(outline: Ring, hole: Ring): boolean {
  const probes = hole.filter((_, index) => index % Math.ceil(hole.length / PROBES) === 0)
  return probes.filter((probe) => ringContains(outline, probe)).length > probes.length / 2
}
