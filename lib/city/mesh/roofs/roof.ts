import type { Point } from '@/lib/city/geometry/point'
import { triangulate, type Polygon } from '@/lib/city/geometry/polygon'
import type { Ring } from '@/lib/city/geometry/ring'
import { raised, type Face, type Vertex } from '@/lib/city/mesh/surface'

/** Its heights run from 0 at the eaves to 1 at the top. */
export interface Roof {
  faces: Face[]
  /** The line along which the wall between two corners meets the roof. */
  rim: (from: Point, to: Point) => Vertex[]
}

export function levelRim(from: Point, to: Point): Vertex[] {
  return [raised(from, 0), raised(to, 0)]
}

export function levelFaces(polygon: Polygon, rise: number): Face[] {
  return triangulate(polygon).map((triangle) =>
    triangle.map((point) => raised(point, rise)).reverse(),
  )
}

/** The faces between a ring and a higher one with as many corners. */
export function skirt(lower: Ring, lowRise: number, upper: Ring, highRise: number): Face[] {
  return lower.map((corner, index) => {
    const next = (index + 1) % lower.length
    return [
      raised(corner, lowRise),
      raised(upper[index] as Point, highRise),
      raised(upper[next] as Point, highRise),
      raised(lower[next] as Point, lowRise),
    ]
  })
}
