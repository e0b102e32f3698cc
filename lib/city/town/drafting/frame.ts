import { lowest } from '@/lib/geometry/lists'
import { direction, moved, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import { edges, extent, type Ring } from '@/lib/geometry/polygon'

/** Turns metres along and to the left of a heading into a point on the plan, where y runs north. */
export type LocalFrame = (along: number, left: number) => PlanePoint

const DEGREE = Math.PI / 180

/** The direction at an angle anticlockwise from east. */
export function heading(degrees: number): PlanePoint {
  return [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)]
}

export function rotate([x, y]: PlanePoint, degrees: number): PlanePoint {
  const [cos, sin] = heading(degrees)
  return [x * cos - y * sin, x * sin + y * cos]
}

export function frameAt(origin: PlanePoint, forward: PlanePoint): LocalFrame {
  return (along, left) => moved(moved(origin, forward, along), quarterTurn(forward), left)
}

export function shifted(frame: LocalFrame, [x, y]: PlanePoint): LocalFrame {
  return (along, left) => frame(x + along, y + left)
}

export function turned(frame: LocalFrame, degrees: number): LocalFrame {
  return (along, left) => frame(...rotate([along, left], degrees))
}

interface Oblong {
  centre: PlanePoint
  /** The direction of the longer side. */
  forward: PlanePoint
  length: number
  width: number
}

/** The smallest rectangle round a ring that lines up with one of its sides. */
export function oblongOf(ring: Ring): Oblong {
  const oblongs = edges(ring).map((side): Oblong => {
    const axis = direction(...side)
    const [back, front] = extent(ring, axis)
    const [right, left] = extent(ring, quarterTurn(axis))
    const centre = frameAt([0, 0], axis)((back + front) / 2, (right + left) / 2)
    const [along, across] = [front - back, left - right]
    return along >= across
      ? { centre, forward: axis, length: along, width: across }
      : { centre, forward: quarterTurn(axis), length: across, width: along }
  })
  return lowest(oblongs, (oblong) => oblong.length * oblong.width)
}
