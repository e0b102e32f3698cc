import earcut from 'earcut'
import { boxAround, boxesMeet, BoxIndex } from './box'
import { offsetLine, samePlace, withoutRepeats, type Polyline } from './line'
import { at, pairs, sortedBy } from './lists'
import { sum } from './numbers'
import { cross, distance, dot, minus, offsetFrom, type PlanePoint } from './point'

/** A closed outline, whose first point is not repeated at the end. */
export type Ring = PlanePoint[]

export function closed(ring: Ring): Polyline {
  return [...ring, at(ring, 0)]
}

export function edges<Item>(ring: readonly Item[]): [Item, Item][] {
  return pairs([...ring, ...ring.slice(0, 1)])
}

/** Each corner of a ring with the corners before and after it. */
export function corners(ring: Ring): [before: PlanePoint, corner: PlanePoint, after: PlanePoint][] {
  return ring.map((corner, index) => [
    ring.at(index - 1) ?? corner,
    corner,
    ring[(index + 1) % ring.length] ?? corner,
  ])
}

/** Negative for a ring that turns the negative way. */
export function ringArea(ring: Ring): number {
  return sum(edges(ring).map(([a, b]) => cross(a, b))) / 2
}

export function centroid(ring: Ring): PlanePoint {
  const scale = 6 * ringArea(ring)
  const along = (axis: 0 | 1): number =>
    sum(edges(ring).map(([a, b]) => (a[axis] + b[axis]) * cross(a, b))) / scale
  return [along(0), along(1)]
}

export function ringContains(ring: Ring, [x, z]: PlanePoint): boolean {
  let inside = false
  let a = at(ring, -1)
  for (const b of ring) {
    const spansZ = a[1] > z !== b[1] > z
    if (spansZ && x < a[0] + ((z - a[1]) / (b[1] - a[1])) * (b[0] - a[0])) inside = !inside
    a = b
  }
  return inside
}

/** The least and greatest reach of some points in a direction. */
export function extent(points: PlanePoint[], axis: PlanePoint): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity]
  for (const point of points) {
    low = Math.min(low, dot(point, axis))
    high = Math.max(high, dot(point, axis))
  }
  return [low, high]
}

/** The outline is a positive ring, and the holes turn the other way. */
export type Polygon = [outline: Ring, ...holes: Ring[]]
export type Triangle = [PlanePoint, PlanePoint, PlanePoint]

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
export function toPolygon(rings: readonly PlanePoint[][]): Polygon | undefined {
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
export function ribbon(line: Polyline, width: number): Polygon {
  return [[...offsetLine(line, -width / 2), ...offsetLine(line, width / 2).reverse()]]
}

export function contains(polygon: readonly Ring[], point: PlanePoint): boolean {
  return polygon.reduce((inside, ring) => inside !== ringContains(ring, point), false)
}

/** Returns a quick test of whether a point is in any of the polygons. */
export function coverTest(polygons: readonly Polygon[]): (point: PlanePoint) => boolean {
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
export function innerPoint(polygon: Polygon): PlanePoint {
  const [largest] = triangulate(polygon).sort((a, b) => ringArea(b) - ringArea(a))
  return centroid(largest ?? polygon[0])
}

export function isConvex([outline, ...holes]: Polygon): boolean {
  return holes.length === 0 && corners(outline).every(([a, b, c]) => offsetFrom(a, b, c) >= 0)
}

const PROBES = 5

/** Gives each hole to the smallest outline around it. `strays` are the holes that have none. */
export function nestRings(
  outlines: readonly Ring[],
  holes: readonly Ring[],
): { polygons: Polygon[]; strays: Ring[] } {
  const polygons = outlines.map((outline): Polygon => [outline])
  if (holes.length === 0) return { polygons, strays: [] }

  const smallestFirst = sortedBy(polygons, ([outline]) => Math.abs(ringArea(outline))).map(
    (polygon) => ({ polygon, box: boxAround(polygon[0]) }),
  )
  const strays: Ring[] = []
  for (const hole of holes) {
    const box = boxAround(hole)
    const owner = smallestFirst.find(
      (each) => boxesMeet(each.box, box) && surrounds(each.polygon[0], hole),
    )
    if (owner) owner.polygon.push(hole)
    else strays.push(hole)
  }
  return { polygons, strays }
}

/** By a majority of a few corners, since a hole may touch its outline. */
function surrounds(outline: Ring, hole: Ring): boolean {
  const probes = hole.filter((_, index) => index % Math.ceil(hole.length / PROBES) === 0)
  return probes.filter((probe) => ringContains(outline, probe)).length > probes.length / 2
}
