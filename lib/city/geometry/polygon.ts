import earcut from 'earcut'
import { sum } from '@/lib/city/numbers'
import { BoxIndex, boxAround } from './box'
import { offsetLine, pairs, samePlace, withoutRepeats, type Line } from './line'
import { cross, distance, minus, offsetFrom, type Point } from './point'

/** Its first point is not repeated at the end. */
export type Ring = Point[]
/** The outline runs clockwise on the map and the holes the other way: inside is to the right. */
export type Polygon = [outline: Ring, ...holes: Ring[]]
export type Triangle = [Point, Point, Point]

const SMALLEST_AREA_M2 = 0.01

export function edges<Item>(ring: readonly Item[]): [Item, Item][] {
  return pairs([...ring, ...ring.slice(0, 1)])
}

/** Each corner of a ring with the corners before and after it. */
export function corners(ring: Ring): [before: Point, corner: Point, after: Point][] {
  return ring.map((corner, index) => [
    ring.at(index - 1) ?? corner,
    corner,
    ring[(index + 1) % ring.length] ?? corner,
  ])
}

/** Positive for a ring that runs clockwise on the map. */
export function ringArea(ring: Ring): number {
  return sum(edges(ring).map(([a, b]) => cross(a, b))) / 2
}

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

export function contains(polygon: Polygon, [x, z]: Point): boolean {
  let inside = false
  for (const ring of polygon) {
    let a = ring.at(-1) as Point
    for (const b of ring) {
      const spansZ = a[1] > z !== b[1] > z
      if (spansZ && x < a[0] + ((z - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside
      a = b
    }
  }
  return inside
}

/** Returns a quick test of whether a point is in any of the polygons. */
export function coverTest(polygons: readonly Polygon[]): (point: Point) => boolean {
  const index = new BoxIndex(polygons, ([outline]) => boxAround(outline))
  return (point) => index.at(point).some((polygon) => contains(polygon, point))
}

export function centroid(ring: Ring): Point {
  const scale = 6 * ringArea(ring)
  const along = (axis: 0 | 1): number =>
    sum(edges(ring).map(([a, b]) => (a[axis] + b[axis]) * cross(a, b))) / scale
  return [along(0), along(1)]
}

/** Clockwise triangles, made of the polygon's own points. */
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
