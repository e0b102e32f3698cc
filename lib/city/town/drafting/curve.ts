import type { Line } from '@/lib/city/geometry/line'
import { direction, distance, moved, quarterTurn, type Point } from '@/lib/city/geometry/point'
import { at, pairs, times } from '@/lib/city/lists'

/** A Catmull-Rom blend of four values, between the middle two. */
function blend(a: number, b: number, c: number, d: number, t: number): number {
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))
}

/** A smooth curve through every control point. It closes if the first and last are the same. */
export function curveThrough(controls: Line, step: number): Line {
  const last = controls.length - 1
  const closed = distance(at(controls, 0), at(controls, last)) === 0
  const control = (index: number): Point =>
    at(controls, closed ? (index + last) % last : Math.min(Math.max(index, 0), last))

  const spans = pairs(controls).flatMap(([b, c], index) => {
    const [a, d] = [control(index - 1), control(index + 2)]
    const count = Math.ceil(distance(b, c) / step)
    return times(count, (i): Point => [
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
export function alongside(line: Line, metres: number | ((point: Point) => number)): Line {
  return line.map((point, index) => {
    const forward = direction(line[index - 1] ?? point, line[index + 1] ?? point)
    return moved(point, quarterTurn(forward), typeof metres === 'number' ? metres : metres(point))
  })
}
