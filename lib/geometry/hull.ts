import type { Segment } from './line'
import { direction, moved, offsetFrom, quarterTurn, type PlanePoint } from './point'
import { edges, extent, ringArea, type Ring } from './polygon'

export type Quad = [PlanePoint, PlanePoint, PlanePoint, PlanePoint]

/** Corners that stick out less than this are taken to lie on a straight wall. */
const STRAIGHT_M = 0.15

/** The convex hull, as a positive ring without corners that are nearly straight. */
export function convexHull(ring: Ring): Ring {
  const sorted = ring.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])
  const hull = [...halfHull(sorted), ...halfHull(sorted.toReversed())]
  for (let index = hull.length - 1; index >= 0 && hull.length > 3; index--) {
    const [before, corner, after] = [-1, 0, 1].map((step) => hull.at((index + step) % hull.length))
    if (before && corner && after && -offsetFrom(before, after, corner) < STRAIGHT_M) {
      hull.splice(index, 1)
    }
  }
  return hull
}

function halfHull(sorted: PlanePoint[]): PlanePoint[] {
  const chain: PlanePoint[] = []
  const turnsPositive = (point: PlanePoint): boolean => {
    const [a, b] = chain.slice(-2)
    return !a || !b || offsetFrom(a, b, point) > 0
  }
  for (const point of sorted) {
    while (!turnsPositive(point)) chain.pop()
    chain.push(point)
  }
  return chain.slice(0, -1)
}

/** The smallest rectangle around a ring, at any angle. */
export function enclosingRectangle(ring: Ring): Quad {
  const hull = convexHull(ring)
  const rectangles = edges(hull).map(([a, b]): Quad => {
    const along = direction(a, b)
    const across = quarterTurn(along)
    const [start, end] = extent(ring, along)
    const [near, far] = extent(ring, across)
    const at = (u: number, v: number): PlanePoint => moved(moved([0, 0], along, u), across, v)
    return [at(start, near), at(end, near), at(end, far), at(start, far)]
  })
  return rectangles.reduce((best, next) => (ringArea(next) < ringArea(best) ? next : best))
}

/** Whether two convex rings reach into each other by more than a tolerance. */
export function hullsOverlap(a: Ring, b: Ring, tolerance: number): boolean {
  const separates = (side: Segment): boolean => {
    const axis = quarterTurn(direction(...side))
    const [[lowA, highA], [lowB, highB]] = [extent(a, axis), extent(b, axis)]
    return highA - lowB < tolerance || highB - lowA < tolerance
  }
  return !edges(a).some(separates) && !edges(b).some(separates)
}
