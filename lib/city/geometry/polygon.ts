import earcut from 'earcut'
import { sum } from '@/lib/city/numbers'
import { BoxIndex, boxAround } from './box'
import { offsetLine, samePlace, withoutRepeats, type Line } from './line'
import { cross, distance, minus, offsetFrom, type Point } from './point'
import { centroid, corners, edges, ringArea, ringContains, type Ring } from './ring'

/** The outline is a positive ring, and the holes turn the other way. */
export type Polygon = [outline: Ring, ...holes: Ring[]]
export type Triangle = [Point, Point, Point]

const SMALLEST_AREA_M2 = 0.01

export function area(polygon: Polygon): number {
  return sum(polygon.map(ringArea))
}

/** About the width of a long and narrow polygon. */
export function thickness(polygon: Polygon): number {
  const perimeter = sum(polygon.flatMap(edges).map(([a, b]) => distance(a, b)))
  return (2 * area(polygon)) / perimeter
}

/** Makes a polygon of rings in any winding, closed or not. Rings with no area are dropped. */
export function toPolygon(rings: readonly Point[][]): Polygon | undefined {
  const [outline, ...holes] = rings.map((points, index) => {
    const ring = withoutRepeats(points)
    if (samePlace(ring[0], ring.at(-1))) ring.pop()
    const size = ringArea(ring)
    if (Math.abs(size) < SMALLEST_AREA_M2) return undefined
    const isOutline = index === 0
    return size > 0 === isOutline ? ring : ring.reverse()
  })
  return outline && [outline, ...holes.filter((hole) => hole !== undefined)]
}

/** The ground that a line of some width covers. */
export function ribbon(line: Line, width: number): Polygon {
  return [[...offsetLine(line, -width / 2), ...offsetLine(line, width / 2).reverse()]]
}

export function contains(polygon: Polygon, point: Point): boolean {
  return polygon.reduce((inside, ring) => inside !== ringContains(ring, point), false)
}

/** Returns a quick test of whether a point is in any of the polygons. */
export function coverTest(polygons: readonly Polygon[]): (point: Point) => boolean {
  const index = new BoxIndex(polygons, ([outline]) => boxAround(outline))
  return (point) => index.near([point]).some((polygon) => contains(polygon, point))
}

/** Positive triangles, made of the polygon's own points. */
export function triangulate(polygon: Polygon): Triangle[] {
  const points = polygon.flat()
  let start = 0
  const holeStarts = polygon.slice(0, -1).map((ring) => (start += ring.length))
  const indices = earcut(points.flat(), holeStarts)

  const triangles: Triangle[] = []
  for (let index = 0; index < indices.length; index += 3) {
    const [a, b, c] = indices.slice(index, index + 3).map((corner) => points[corner])
    if (a && b && c) triangles.push(cross(minus(b, a), minus(c, a)) > 0 ? [a, b, c] : [a, c, b])
  }
  return triangles
}

/** A point that is well inside the polygon, which its centroid need not be. */
export function innerPoint(polygon: Polygon): Point {
  const [largest] = triangulate(polygon).sort((a, b) => ringArea(b) - ringArea(a))
  return centroid(largest ?? polygon[0])
}

export function isConvex([outline, ...holes]: Polygon): boolean {
  return holes.length === 0 && corners(outline).every(([a, b, c]) => offsetFrom(a, b, c) >= 0)
}
