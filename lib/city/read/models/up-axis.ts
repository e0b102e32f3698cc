import { areaVector, type Facet } from '@/lib/city/geometry/space'
import { highest, least } from '@/lib/city/numbers'

export type Up = 'y' | 'z'

/** Within about a degree. */
const PLUMB = 0.02
const CLEAR_LEAD = 0.05

/** glTF says that y is up, but tools for maps often write z. */
export function guessUp(facets: readonly Facet[]): Up {
  // Walls are plumb and flat roofs level, whichever way a building is turned.
  const square = { y: 0, z: 0 }
  let total = 0
  for (const facet of facets) {
    const normal = areaVector(facet)
    const size = Math.hypot(...normal)
    const isSquare = (along: number): boolean =>
      Math.abs(along) < size * PLUMB || Math.abs(along) > size * (1 - PLUMB ** 2)
    if (isSquare(normal[1])) square.y += size
    if (isSquare(normal[2])) square.z += size
    total += size
  }
  if (Math.abs(square.z - square.y) > total * CLEAR_LEAD) return square.z > square.y ? 'z' : 'y'

  // Boxes on a grid are square every way, but a city is wider than it is high.
  const reach = (axis: 1 | 2): number => {
    const places = facets.map(([corner]) => corner[axis])
    return highest(places) - least(places)
  }
  return reach(2) * 2 < reach(1) ? 'z' : 'y'
}
