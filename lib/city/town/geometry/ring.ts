import { at, lowest, times } from '@/lib/city/town/lists'
import { lengthOf, type Line, type Segment } from './line'
import {
  cross,
  direction,
  dot,
  frameAt,
  heading,
  leftOf,
  shifted,
  type Frame,
  type Point,
} from './point'

/** An outline that runs anticlockwise and does not repeat its first point. */
export type Ring = Point[]

/** An outline followed by its holes. */
export type Area = Ring[]

export interface Box {
  centre: Point
  /** The direction of the longer side. */
  forward: Point
  length: number
  width: number
}

export function sidesOf(ring: Ring): Segment[] {
  return ring.map((point, index) => [point, at(ring, index + 1)])
}

export function closed(ring: Ring): Line {
  return [...ring, at(ring, 0)]
}

/** Negative if the ring runs clockwise. */
export function areaOf(ring: Ring): number {
  return sidesOf(ring).reduce((sum, side) => sum + cross(...side), 0) / 2
}

/** The width of a long strip, or half the side of a square. */
export function thicknessOf(ring: Ring): number {
  return (2 * areaOf(ring)) / lengthOf(closed(ring))
}

export function centreOf(ring: Ring): Point {
  let [x, y] = [0, 0]
  for (const [a, b] of sidesOf(ring)) {
    x += (a[0] + b[0]) * cross(a, b)
    y += (a[1] + b[1]) * cross(a, b)
  }
  const weight = 6 * areaOf(ring)
  return [x / weight, y / weight]
}

export function contains(ring: Ring, [x, y]: Point): boolean {
  let inside = false
  let previous = at(ring, -1)
  for (const point of ring) {
    if (point[1] > y !== previous[1] > y) {
      const share = (y - point[1]) / (previous[1] - point[1])
      if (x < point[0] + share * (previous[0] - point[0])) inside = !inside
    }
    previous = point
  }
  return inside
}

export function covers(area: Area, point: Point): boolean {
  return area.filter((ring) => contains(ring, point)).length % 2 === 1
}

export function isConvex(ring: Ring): boolean {
  const directions = sidesOf(ring).map((side) => direction(...side))
  return directions.every((forward, index) => cross(forward, at(directions, index + 1)) > 0)
}

/** The least and greatest reach of some points in a direction. */
export function extentOf(points: Point[], axis: Point): [low: number, high: number] {
  let [low, high] = [Infinity, -Infinity]
  for (const point of points) {
    low = Math.min(low, dot(point, axis))
    high = Math.max(high, dot(point, axis))
  }
  return [low, high]
}

/** The smallest rectangle round a ring that lines up with one of its sides. */
export function boxOf(ring: Ring): Box {
  const boxes = sidesOf(ring).map((side): Box => {
    const axis = direction(...side)
    const [back, front] = extentOf(ring, axis)
    const [right, left] = extentOf(ring, leftOf(axis))
    const centre = frameAt([0, 0], axis)((back + front) / 2, (right + left) / 2)
    const [along, across] = [front - back, left - right]
    return along >= across
      ? { centre, forward: axis, length: along, width: across }
      : { centre, forward: leftOf(axis), length: across, width: along }
  })
  return lowest(boxes, (box) => box.length * box.width)
}

/** A rectangle centred on a point of a frame. Its first side runs along the frame. */
export function rectangle(frame: Frame, [x, y]: Point, length: number, width: number): Ring {
  const [dx, dy] = [length / 2, width / 2]
  return [
    frame(x - dx, y - dy),
    frame(x + dx, y - dy),
    frame(x + dx, y + dy),
    frame(x - dx, y + dy),
  ]
}

export function ellipse(frame: Frame, along: number, across: number, sides: number): Ring {
  return times(sides, (index) => {
    const [x, y] = heading(((index + 0.5) * 360) / sides)
    return frame(x * along, y * across)
  })
}

export function circle(frame: Frame, centre: Point, radius: number, sides = 12): Ring {
  return ellipse(shifted(frame, centre), radius, radius, sides)
}

/** The ground that a segment of some width covers. */
export function band([from, to]: Segment, width: number): Ring {
  const forward = direction(from, to)
  const [start, end] = [frameAt(from, forward), frameAt(to, forward)]
  return [start(0, -width / 2), end(0, -width / 2), end(0, width / 2), start(0, width / 2)]
}

/** Whether two convex rings reach into each other by more than a tolerance. */
export function overlap(a: Ring, b: Ring, tolerance: number): boolean {
  const separates = (side: Segment): boolean => {
    const axis = leftOf(direction(...side))
    const [[lowA, highA], [lowB, highB]] = [extentOf(a, axis), extentOf(b, axis)]
    return highA - lowB < tolerance || highB - lowA < tolerance
  }
  return !sidesOf(a).some(separates) && !sidesOf(b).some(separates)
}
