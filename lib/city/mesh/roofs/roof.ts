import type { MeshFace, Vertex } from '@/lib/city/mesh/mesh-builder'
import type { PlanePoint } from '@/lib/geometry/point'
import { triangulate, type Polygon, type Ring } from '@/lib/geometry/polygon'
import { raised } from '@/lib/geometry/space'

/** A roof's heights run from 0 at the eaves to 1 at the top. */
export interface Roof {
  faces: MeshFace[]
  /** The line along which the wall between two corners meets the roof. */
  rim: (from: PlanePoint, to: PlanePoint) => Vertex[]
}

export function levelRim(from: PlanePoint, to: PlanePoint): Vertex[] {
  return [raised(from, 0), raised(to, 0)]
}

export function levelFaces(polygon: Polygon, rise: number): MeshFace[] {
  return triangulate(polygon).map((triangle) =>
    triangle.map((point) => raised(point, rise)).reverse(),
  )
}

/** The faces between a ring and a higher one with as many corners. */
export function skirt(lower: Ring, lowRise: number, upper: Ring, highRise: number): MeshFace[] {
  return lower.map((corner, index) => {
    const next = (index + 1) % lower.length
    return [
      raised(corner, lowRise),
      raised(upper[index] as PlanePoint, highRise),
      raised(upper[next] as PlanePoint, highRise),
      raised(lower[next] as PlanePoint, lowRise),
    ]
  })
}
