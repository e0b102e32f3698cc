import { clamp } from '@/lib/city/numbers'
import { between, cross, dot, minus, type Point } from './point'

export type Segment = [from: Point, to: Point]

const TOUCH = 1e-7

/** How far along each of two segments they meet, from 0 to 1. Touching counts. */
export function crossing([a, b]: Segment, [c, d]: Segment): [number, number] | undefined {
  const [first, second, gap] = [minus(b, a), minus(d, c), minus(c, a)]
  const turn = cross(first, second)
  if (Math.abs(turn) < TOUCH) return undefined
  const shares: [number, number] = [cross(gap, second) / turn, cross(gap, first) / turn]
  return shares.every((share) => share > -TOUCH && share < 1 + TOUCH) ? shares : undefined
}

export function nearestOnSegment(point: Point, [from, to]: Segment): Point {
  const span = minus(to, from)
  const share = dot(minus(point, from), span) / (dot(span, span) || 1)
  return between(from, to, clamp(share, 0, 1))
}
