// Which way is up in a model that does not say. Walls are plumb and flat roofs level, whichever way
// a building is turned.
import { highest, quantile, sum } from '@/lib/geometry/numbers'
import { areaVector, type Facet, type Vertex } from '@/lib/geometry/space'
import { cross, unit } from './transforms'

export type Up = 'y' | 'z'

const AXES: Record<Up, Vertex> = { y: [0, 1, 0], z: [0, 0, 1] }
/** Within about a degree. */
const PLUMB = 0.02
const CLEAR_LEAD = 0.05
const MOST_SAMPLES = 2000
const MOST_CANDIDATES = 60

function isSquare([x, y, z]: Vertex, up: Vertex): boolean {
  const [along, size] = [Math.abs(x * up[0] + y * up[1] + z * up[2]), Math.hypot(x, y, z)]
  return along < size * PLUMB || along > size * (1 - PLUMB ** 2)
}

/** glTF says that y is up, but tools for maps often write z. */
export function guessUp(facets: readonly Facet[]): Up {
  const normals = facets.map(areaVector)
  const areaOf = (some: Vertex[]): number => sum(some.map((normal) => Math.hypot(...normal)))
  const square = (up: Up): number => areaOf(normals.filter((normal) => isSquare(normal, AXES[up])))
  const lead = square('z') - square('y')
  if (Math.abs(lead) > areaOf(normals) * CLEAR_LEAD) return lead > 0 ? 'z' : 'y'

  // Boxes on a grid are square every way, but most of their faces start at the ground.
  const spread = (axis: 1 | 2): number => {
    const starts = facets.map((facet) => Math.min(...facet.map((corner) => corner[axis])))
    return quantile(starts, 0.6) - quantile(starts, 0.1)
  }
  return spread(2) * 2 < spread(1) ? 'z' : 'y'
}

/** Whether a model could stand along `up`, rather than clearly along one of its own axes. */
export function standsAlong(up: Vertex, facets: readonly Facet[]): boolean {
  const normals = sampleNormals(facets)
  return shareSquare(normals, up) >= shareOnOwnAxes(normals) - 0.2
}

/** Whether a model stands square in some direction, but along neither of its own axes. */
export function leans(facets: readonly Facet[]): boolean {
  const normals = sampleNormals(facets)
  const own = shareOnOwnAxes(normals)
  if (own > 0.4) return false
  // The edge between two walls points up.
  const some = thinned(normals, MOST_CANDIDATES)
  const candidates = some.flatMap((a, at) => some.slice(at + 1).map((b) => unit(cross(a, b))))
  const best = highest(candidates.map((up) => shareSquare(normals, up)))
  return best > 0.45 && best > own * 2
}

function sampleNormals(facets: readonly Facet[]): Vertex[] {
  return thinned(facets, MOST_SAMPLES)
    .map(areaVector)
    .filter((normal) => Math.hypot(...normal) > 0)
}

function thinned<Item>(items: readonly Item[], most: number): Item[] {
  const stride = Math.ceil(items.length / most)
  return items.filter((_, at) => at % stride === 0)
}

/** By count and not by area, so that one wide slope does not outweigh the houses on it. */
function shareSquare(normals: Vertex[], up: Vertex): number {
  return normals.filter((normal) => isSquare(normal, up)).length / normals.length
}

function shareOnOwnAxes(normals: Vertex[]): number {
  return Math.max(shareSquare(normals, AXES.y), shareSquare(normals, AXES.z))
}
