import { areaVector, unpack, type Vertex } from '@/lib/city/geometry/space'
import type { Shell } from '@/lib/city/model/city-model'
import { isRoof } from '@/lib/city/model/shells'
import type { CityMesh, Marking } from './surface'

/** Adds a part of a 3D model as it is. */
export function addShell({ roofs, walls }: CityMesh, shell: Shell, seed: number): void {
  const marking: Marking = [seed, shell.eaves]
  const facets = unpack(shell.facets)
  for (const facet of facets.filter(isRoof)) roofs.add(facet, marking)

  // The triangles of one wall share a measure that starts at its end, so that windows line up.
  const starts = new Map<string, number>()
  const sides = facets
    .filter((facet) => !isRoof(facet))
    .map((facet) => {
      const [x, , z] = areaVector(facet)
      const angle = Math.atan2(z, x)
      const along = (vertex: Vertex): number =>
        vertex[0] * Math.sin(angle) - vertex[2] * Math.cos(angle)
      const wall = String(Math.round(angle * 8))
      starts.set(wall, Math.min(starts.get(wall) ?? Infinity, ...facet.map(along)))
      return { facet, along, wall }
    })
  for (const { facet, along, wall } of sides) {
    walls.add(facet, marking, (vertex) => along(vertex) - (starts.get(wall) ?? 0))
  }
}
