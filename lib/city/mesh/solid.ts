import { direction, distance, dot, type Point } from '@/lib/city/geometry/point'
import { triangulate } from '@/lib/city/geometry/polygon'
import { corners, type Ring } from '@/lib/city/geometry/ring'
import { pairs } from '@/lib/city/lists'
import type { Solid } from '@/lib/city/model/city-model'
import { mix } from '@/lib/city/numbers'
import { shapeRoof } from './roofs/shape-roof'
import { raised, type CityMesh, type Marking, type Vertex } from './surface'

/** The cosine of the sharpest bend that a wall's measure runs on around. */
const GENTLE_BEND = Math.cos(Math.PI / 6)

export function addSolid({ roofs, walls }: CityMesh, solid: Solid, seed: number): void {
  const { footprint, base, eaves, top } = solid
  const marking: Marking = [seed, solid.hasWindows ? eaves : 0]
  const roof = shapeRoof(footprint, solid.roof)
  const toHeight = ([x, rise, z]: Vertex): Vertex => [x, mix(eaves, top, rise), z]

  for (const face of roof.faces) roofs.add(face.map(toHeight), marking)

  for (const { from, to, start } of footprint.flatMap(measureWalls)) {
    const along = ([x, , z]: Vertex): number => start + distance(from, [x, z])
    for (const [a, b] of pairs(roof.rim(from, to).map(toHeight))) {
      walls.add([[a[0], base, a[2]], a, b, [b[0], base, b[2]]], marking, along)
    }
  }

  if (base === 0) return
  for (const triangle of triangulate(footprint)) {
    walls.add(
      triangle.map((point) => raised(point, base)),
      [seed, 0],
    )
  }
}

/** The measure starts anew at each corner, so that windows keep clear of it. */
function measureWalls(ring: Ring): { from: Point; to: Point; start: number }[] {
  let start = 0
  return corners(ring).map(([before, from, to], index) => {
    const runsOn = index > 0 && dot(direction(before, from), direction(from, to)) > GENTLE_BEND
    start = runsOn ? start + distance(before, from) : 0
    return { from, to, start }
  })
}
