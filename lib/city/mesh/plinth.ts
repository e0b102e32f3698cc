import { pairs } from '@/lib/geometry/lists'
import { least } from '@/lib/geometry/numbers'
import { placeKey, type Facet, type Vertex } from '@/lib/geometry/space'
import type { MeshFace } from './mesh-builder'

/** The foot of a model's walls may follow its own ground by this much more than ours. */
const UNEVEN_M = 1

/**
 * The faces that carry a 3D model's walls on down to `foot`, each with the wall that it is under.
 * The ground under the building rises by `slope`, and the walls' lower edges may too.
 */
export function plinthUnder(
  walls: readonly Facet[],
  foot: number,
  slope: number,
): Map<Facet, MeshFace[]> {
  const limit = least(walls.flatMap((facet) => facet.map(([, y]) => y))) + slope + UNEVEN_M
  const lowEdges = walls.flatMap((facet) =>
    pairs([...facet, facet[0]])
      .map(([a, b], index) => ({ facet, a, b, third: facet[(index + 2) % 3] ?? a }))
      .filter(
        ({ a, b }) => Math.max(a[1], b[1]) <= limit && Math.hypot(a[0] - b[0], a[2] - b[2]) > 0.01,
      )
      .map((edge) => ({ ...edge, key: [placeKey(edge.a), placeKey(edge.b)].sort().join() })),
  )
  const covered = new Set(
    lowEdges.filter(({ a, b, third }) => isBelow(third, a, b)).map(({ key }) => key),
  )

  const faces = new Map<Facet, MeshFace[]>()
  for (const { facet, a, b, key } of lowEdges) {
    if (covered.has(key)) continue
    const down = ([x, y, z]: Vertex): Vertex => [x, Math.min(y, foot), z]
    faces.set(facet, [...(faces.get(facet) ?? []), [b, a, down(a), down(b)]])
  }
  return faces
}

/** Whether a corner of a wall lies under the line through two others. */
function isBelow(corner: Vertex, a: Vertex, b: Vertex): boolean {
  const [east, south] = [b[0] - a[0], b[2] - a[2]]
  const share = ((corner[0] - a[0]) * east + (corner[2] - a[2]) * south) / (east ** 2 + south ** 2)
  return corner[1] < a[1] + (b[1] - a[1]) * share
}
