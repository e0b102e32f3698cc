/** Metres east and north of the middle of the map. Also used for directions. */
export type Point = [x: number, y: number]

/** Turns metres along and to the left of a heading into a point on the map. */
export type Frame = (along: number, left: number) => Point

const DEGREE = Math.PI / 180

export const add = (a: Point, b: Point): Point => [a[0] + b[0], a[1] + b[1]]
export const subtract = (a: Point, b: Point): Point => [a[0] - b[0], a[1] - b[1]]
export const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1]
export const cross = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0]
export const leftOf = ([x, y]: Point): Point => [-y, x]
export const reverse = ([x, y]: Point): Point => [-x, -y]

/** The direction at an angle anticlockwise from east. */
export function heading(degrees: number): Point {
  return [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)]
}

export function rotate([x, y]: Point, degrees: number): Point {
  const [cos, sin] = heading(degrees)
  return [x * cos - y * sin, x * sin + y * cos]
}

export function distance(a: Point, b: Point): number {
  const step = subtract(b, a)
  return Math.sqrt(dot(step, step))
}

export function direction(from: Point, to: Point): Point {
  const length = distance(from, to) || 1
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length]
}

export function move(from: Point, towards: Point, metres: number): Point {
  return [from[0] + towards[0] * metres, from[1] + towards[1] * metres]
}

export function mix(a: Point, b: Point, share: number): Point {
  return move(a, subtract(b, a), share)
}

export function frameAt(origin: Point, forward: Point): Frame {
  return (along, left) => move(move(origin, forward, along), leftOf(forward), left)
}

export function shifted(frame: Frame, [x, y]: Point): Frame {
  return (along, left) => frame(x + along, y + left)
}

export function turned(frame: Frame, degrees: number): Frame {
  return (along, left) => frame(...rotate([along, left], degrees))
}
