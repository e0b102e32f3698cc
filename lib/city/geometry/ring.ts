import { at, pairs } from '@/lib/city/lists'
import { sum } from '@/lib/city/numbers'
import type { Line } from './line'
import { cross, dot, type Point } from './point'

/** Its first point is not repeated at the end. */
export type Ring = Point[]

export function closed(ring: Ring): Line {
  return [...ring, at(ring, 0)]
}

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

/** Negative for a ring that turns the negative way. */
export function ringArea(ring: Ring): number {
  return sum(edges(ring).map(([a, b]) => cross(a, b))) / 2
}

export function centroid(ring: Ring): Point {
  const scale = 6 * ringArea(ring)
  const along = (axis: 0 | 1): number =>
    sum(edges(ring).map(([a, b]) => (a[axis] + b[axis]) * cross(a, b))) / scale
  return [along(0), along(1)]
}

export function ringContains(ring: Ring, [x, z]: Point): boolean {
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
export function extent(points: Point[], axis: Point): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity]
  for (const point of points) {
    low = Math.min(low, dot(point, axis))
    high = Math.max(high, dot(point, axis))
  }
  return [low, high]
}
