import { moved, quarterTurn, type Point } from '@/lib/city/geometry/point'

/** Turns metres along and to the left of a heading into a point on the plan, where y runs north. */
export type Frame = (along: number, left: number) => Point

const DEGREE = Math.PI / 180

/** The direction at an angle anticlockwise from east. */
export function heading(degrees: number): Point {
  return [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)]
}

export function rotate([x, y]: Point, degrees: number): Point {
  const [cos, sin] = heading(degrees)
  return [x * cos - y * sin, x * sin + y * cos]
}

export function frameAt(origin: Point, forward: Point): Frame {
  return (along, left) => moved(moved(origin, forward, along), quarterTurn(forward), left)
}

export function shifted(frame: Frame, [x, y]: Point): Frame {
  return (along, left) => frame(x + along, y + left)
}

export function turned(frame: Frame, degrees: number): Frame {
  return (along, left) => frame(...rotate([along, left], degrees))
}
