import { mix } from './numbers'

/**
 * A place in metres from the middle of the map, or a direction.
 *
 * The geometry has no left or right. A *positive* turn goes from the first axis towards the second.
 * A positive ring turns that way, and has its inside on the positive side of each edge.
 *
 * | Used in              | Axes            | Positive is             |
 * | -------------------- | --------------- | ----------------------- |
 * | Model, mesh, rasters | x east, z south | clockwise, to the right |
 * | The town's plan      | x east, y north | anticlockwise, left     |
 */
export type PlanePoint = [x: number, z: number]

export const plus = (a: PlanePoint, b: PlanePoint): PlanePoint => [a[0] + b[0], a[1] + b[1]]
export const minus = (a: PlanePoint, b: PlanePoint): PlanePoint => [a[0] - b[0], a[1] - b[1]]
export const opposite = ([x, z]: PlanePoint): PlanePoint => [-x, -z]
export const dot = (a: PlanePoint, b: PlanePoint): number => a[0] * b[0] + a[1] * b[1]
export const cross = (a: PlanePoint, b: PlanePoint): number => a[0] * b[1] - a[1] * b[0]

export function distance(a: PlanePoint, b: PlanePoint): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2)
}

export function between(a: PlanePoint, b: PlanePoint, share: number): PlanePoint {
  return [mix(a[0], b[0], share), mix(a[1], b[1], share)]
}

export function moved(from: PlanePoint, towards: PlanePoint, length: number): PlanePoint {
  return [from[0] + towards[0] * length, from[1] + towards[1] * length]
}

/** The unit vector from `a` to `b`. */
export function direction(a: PlanePoint, b: PlanePoint): PlanePoint {
  const length = distance(a, b) || 1
  return [(b[0] - a[0]) / length, (b[1] - a[1]) / length]
}

/** A positive quarter turn. Along a polygon's ring, this points into the polygon. */
export function quarterTurn([x, z]: PlanePoint): PlanePoint {
  return [-z, x]
}

/** How far `point` lies on the positive side of the line through `a` and `b`. */
export function offsetFrom(a: PlanePoint, b: PlanePoint, point: PlanePoint): number {
  return cross(direction(a, b), minus(point, a))
}

/** The compass direction from `a` to `b` in degrees, with x east and z south. */
export function bearingTo(a: PlanePoint, b: PlanePoint): number {
  return (Math.atan2(b[0] - a[0], a[1] - b[1]) * 180) / Math.PI
}

/** The unit vector in a compass direction. */
export function towardsBearing(bearing: number): PlanePoint {
  const angle = (bearing * Math.PI) / 180
  return [Math.sin(angle), -Math.cos(angle)]
}
