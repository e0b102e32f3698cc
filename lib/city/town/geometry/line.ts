import { at, pairs, times } from '@/lib/city/town/lists'
import { cross, direction, distance, dot, leftOf, mix, move, subtract, type Point } from './point'

export type Line = Point[]
export type Segment = [from: Point, to: Point]

/** A place on a line, and the way the line runs there. */
export interface Station {
  point: Point
  forward: Point
}

const TOUCH = 1e-7

export function lengthOf(line: Line): number {
  return pairs(line).reduce((sum, [from, to]) => sum + distance(from, to), 0)
}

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

/** A line alongside another: to its left, or to its right for negative metres. */
export function offsetLine(line: Line, metres: number | ((point: Point) => number)): Line {
  return line.map((point, index) => {
    const forward = direction(line[index - 1] ?? point, line[index + 1] ?? point)
    return move(point, leftOf(forward), typeof metres === 'number' ? metres : metres(point))
  })
}

export function stationsAlong(line: Line, spacing: number, first = spacing / 2): Station[] {
  const stations: Station[] = []
  let next = first
  for (const [from, to] of pairs(line)) {
    const length = distance(from, to)
    const forward = direction(from, to)
    for (; next < length; next += spacing) {
      stations.push({ point: move(from, forward, next), forward })
    }
    next -= length
  }
  return stations
}

/** How far along each of two segments they meet, from 0 to 1. Touching counts. */
export function crossing([a, b]: Segment, [c, d]: Segment): [number, number] | undefined {
  const [first, second, gap] = [subtract(b, a), subtract(d, c), subtract(c, a)]
  const turn = cross(first, second)
  if (Math.abs(turn) < TOUCH) return undefined
  const shares: [number, number] = [cross(gap, second) / turn, cross(gap, first) / turn]
  return shares.every((share) => share > -TOUCH && share < 1 + TOUCH) ? shares : undefined
}

export function nearestOnSegment(point: Point, [from, to]: Segment): Point {
  const span = subtract(to, from)
  const share = dot(subtract(point, from), span) / (dot(span, span) || 1)
  return mix(from, to, Math.min(Math.max(share, 0), 1))
}

export function nearestStation(line: Line, target: Point): Station {
  let best: Station = { point: at(line, 0), forward: direction(at(line, 0), at(line, 1)) }
  for (const segment of pairs(line)) {
    const point = nearestOnSegment(target, segment)
    if (distance(point, target) < distance(best.point, target)) {
      best = { point, forward: direction(...segment) }
    }
  }
  return best
}

export function distanceToLine(line: Line, point: Point): number {
  return distance(nearestStation(line, point).point, point)
}

/** The same line without its last few metres. */
export function shorten(line: Line, metres: number): Line {
  if (line.length < 2) return line
  const [from, to, rest] = [at(line, -2), at(line, -1), line.slice(0, -1)]
  const length = distance(from, to)
  return length > metres
    ? [...rest, move(to, direction(to, from), metres)]
    : shorten(rest, metres - length)
}
