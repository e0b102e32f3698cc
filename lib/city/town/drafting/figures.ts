import { direction, type Point } from '@/lib/city/geometry/point'
import type { Ring } from '@/lib/city/geometry/ring'
import type { Segment } from '@/lib/city/geometry/segment'
import { times } from '@/lib/city/lists'
import { frameAt, heading, shifted, type Frame } from './frame'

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
