import type { TownRandom } from '@/lib/city/town/random'
import type { Polyline, Segment } from '@/lib/geometry/line'
import { at, pairs, times } from '@/lib/geometry/lists'
import { direction, distance, moved, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import type { Ring } from '@/lib/geometry/polygon'
import { frameAt, heading, shifted, type LocalFrame } from './frame'

/** A rectangle centred on a point of a frame. Its first side runs along the frame. */
export function rectangle(
  frame: LocalFrame,
  [x, y]: PlanePoint,
  length: number,
  width: number,
): Ring {
  const [dx, dy] = [length / 2, width / 2]
  return [
    frame(x - dx, y - dy),
    frame(x + dx, y - dy),
    frame(x + dx, y + dy),
    frame(x - dx, y + dy),
  ]
}

export function ellipse(frame: LocalFrame, along: number, across: number, sides: number): Ring {
  return times(sides, (index) => {
    const [x, y] = heading(((index + 0.5) * 360) / sides)
    return frame(x * along, y * across)
  })
}

export function circle(frame: LocalFrame, centre: PlanePoint, radius: number, sides = 12): Ring {
  return ellipse(shifted(frame, centre), radius, radius, sides)
}

/** The ground that a segment of some width covers. */
export function band([from, to]: Segment, width: number): Ring {
  const forward = direction(from, to)
  const [start, end] = [frameAt(from, forward), frameAt(to, forward)]
  return [start(0, -width / 2), end(0, -width / 2), end(0, width / 2), start(0, width / 2)]
}

const LOBES = 8
const REACH = [0.6, 1] as const
export const BLOB_ASPECT = 0.66

/** A natural-looking oval that reaches at most about `radius` along its frame. */
export function blob(random: TownRandom, frame: LocalFrame, radius: number): Ring {
  const lobes = times(LOBES, (index) => {
    const [x, y] = heading((index * 360) / LOBES)
    const reach = radius * random.within(REACH)
    return frame(x * reach, y * reach * BLOB_ASPECT)
  })
  return curveThrough([...lobes, at(lobes, 0)], radius / 7).slice(1)
}

/** A Catmull-Rom blend of four values, between the middle two. */
function blend(a: number, b: number, c: number, d: number, t: number): number {
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
}

/** A smooth curve through every control point. It closes if the first and last are the same. */
export function curveThrough(controls: Polyline, step: number): Polyline {
  const last = controls.length - 1
  const closed = distance(at(controls, 0), at(controls, last)) === 0
  const control = (index: number): PlanePoint =>
    at(controls, closed ? (index + last) % last : Math.min(Math.max(index, 0), last))

  const spans = pairs(controls).flatMap(([b, c], index) => {
    const [a, d] = [control(index - 1), control(index + 2)]
    const count = Math.ceil(distance(b, c) / step)
    return times(count, (i): PlanePoint => [
      blend(a[0], b[0], c[0], d[0], i / count),
      blend(a[1], b[1], c[1], d[1], i / count),
    ])
  })
  return [...spans, at(controls, last)]
}

/**
 * A curve to the left of another, or to its right for negative metres. Unlike `offsetLine`, it keeps
 * each point's distance rather than each edge's, and that distance may vary along the way.
 */
export function alongside(
  line: Polyline,
  metres: number | ((point: PlanePoint) => number),
): Polyline {
  return line.map((point, index) => {
    const forward = direction(line[index - 1] ?? point, line[index + 1] ?? point)
    return moved(point, quarterTurn(forward), typeof metres === 'number' ? metres : metres(point))
  })
}
