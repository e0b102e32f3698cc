import { direction, quarterTurn, type Point } from '@/lib/city/geometry/point'
import { edges, extent, type Ring } from '@/lib/city/geometry/ring'
import { lowest } from '@/lib/city/lists'
import { frameAt } from './frame'

export interface Oblong {
  centre: Point
  /** The direction of the longer side. */
  forward: Point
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
