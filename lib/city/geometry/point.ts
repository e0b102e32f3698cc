import { mix } from '@/lib/city/numbers'

/** Metres from the middle of the map: x runs east and z south, as in the mesh and the rasters. */
export type Point = [x: number, z: number]

export const minus = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]]
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1]
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0]

export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)
}

export function between(a: Point, b: Point, share: number): Point {
  return [mix(a[0], b[0], share), mix(a[1], b[1], share)]
}

export function moved(from: Point, heading: Point, length: number): Point {
  return [from[0] + heading[0] * length, from[1] + heading[1] * length]
}

/** The unit vector from `a` to `b`. */
export function direction(a: Point, b: Point): Point {
  const length = distance(a, b) || 1
  return [(b[0] - a[0]) / length, (b[1] - a[1]) / length]
}

/** A quarter turn clockwise on the map. Along a polygon's ring, this points into the polygon. */
export function rightOf([x, z]: Point): Point {
  return [-z, x]
}

/** How far `point` lies to the right of the line through `a` and `b`. */
export function offsetFrom(a: Point, b: Point, point: Point): number {
  return cross(direction(a, b), minus(point, a))
}
