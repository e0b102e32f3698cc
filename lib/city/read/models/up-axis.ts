import { areaVector, type Facet } from '@/lib/city/geometry/space'
import { quantile } from '@/lib/city/numbers'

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

  // Boxes on a grid are square every way, but most of their faces start at the ground.
  const spread = (axis: 1 | 2): number => {
    const starts = facets.map((facet) => Math.min(...facet.map((corner) => corner[axis])))
    return quantile(starts, 0.6) - quantile(starts, 0.1)
  }
  return spread(2) * 2 < spread(1) ? 'z' : 'y'
}
