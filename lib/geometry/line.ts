import { at, lowest, pairs } from './lists'
import { clamp, mix, sum } from './numbers'
import {
  between,
  cross,
  direction,
  distance,
  dot,
  minus,
  moved,
  quarterTurn,
  type PlanePoint,
} from './point'

export type Polyline = PlanePoint[]

const SAME_PLACE_M = 0.01

export function lineLength(line: Polyline): number {
  return sum(pairs(line).map(([a, b]) => distance(a, b)))
}

export function samePlace(a: PlanePoint | undefined, b: PlanePoint | undefined): boolean {
  return a !== undefined && b !== undefined && distance(a, b) < SAME_PLACE_M
}

export function withoutRepeats(line: Polyline): Polyline {
  return line.filter((point, index) => !samePlace(point, line[index - 1]))
}

/** The same line with points added so that no segment is longer than `longest`. */
export function subdivide(line: Polyline, longest: number): Polyline {
  const rest = pairs(line).flatMap(([a, b]) => {
    const count = Math.ceil(distance(a, b) / longest)
    return Array.from({ length: count }, (_, index) => between(a, b, (index + 1) / count))
  })
  return [...line.slice(0, 1), ...rest]
}

/** The same line without its last few metres. */
export function shorten(line: Polyline, metres: number): Polyline {
  if (line.length < 2) return line
  const [from, to, rest] = [at(line, -2), at(line, -1), line.slice(0, -1)]
  const length = distance(from, to)
  return length > metres
    ? [...rest, moved(to, direction(to, from), metres)]
    : shorten(rest, metres - length)
}

/** The stretches of a line whose points pass `test`, each with `margin` more points at both ends. */
export function stretches(
  line: Polyline,
  test: (point: PlanePoint) => boolean,
  margin: number,
): Polyline[] {
  const passed = line.map(test)
  if (!passed.includes(true)) return []
  const found: Polyline[] = [[]]
  line.forEach((point, index) => {
    const isNear = passed.slice(Math.max(0, index - margin), index + margin + 1).includes(true)
    if (isNear) found.at(-1)?.push(point)
    else found.push([])
  })
  return found.filter((stretch) => stretch.length > 1)
}

/** Moves a corner so that both of its edges move `offset` to their positive side. */
export function offsetCorner(
  before: PlanePoint,
  corner: PlanePoint,
  after: PlanePoint,
  offset: number,
): PlanePoint {
  const first = quarterTurn(
    before === corner ? direction(corner, after) : direction(before, corner),
  )
  const second = after === corner ? first : quarterTurn(direction(corner, after))
  // The floor keeps a hairpin from throwing its corner far away.
  const reach = offset / Math.max(0.2, 1 + dot(first, second))
  return moved(corner, [first[0] + second[0], first[1] + second[1]], reach)
}

/** A parallel line, `offset` to the positive side. */
export function offsetLine(line: Polyline, offset: number): Polyline {
  return line.map((point, index) =>
    offsetCorner(line[index - 1] ?? point, point, line[index + 1] ?? point, offset),
  )
}

/** Joins lines where one ends and another starts. With `reversible`, any two ends may meet. */
export function joinLines(lines: readonly Polyline[], reversible: boolean): Polyline[] {
  const left = [...lines]
  const takeNext = (end: PlanePoint | undefined, side: 0 | -1): Polyline | undefined => {
    const fits = (line: Polyline): boolean => samePlace(line.at(side), end)
    const fitsReversed = (line: Polyline): boolean =>
      reversible && samePlace(line.at(-1 - side), end)
    const index = left.findIndex((line) => fits(line) || fitsReversed(line))
    const [next] = index < 0 ? [] : left.splice(index, 1)
    return !next || fits(next) ? next : next.toReversed()
  }

  const joined: Polyline[] = []
  for (let line = left.pop(); line; line = left.pop()) {
    for (let next; (next = takeNext(line.at(-1), 0));) line = [...line, ...next.slice(1)]
    for (let next; (next = takeNext(line[0], -1));) line = [...next, ...line.slice(1)]
    joined.push(line)
  }
  return joined
}

export type Segment = [from: PlanePoint, to: PlanePoint]

const TOUCH = 1e-7

/** How far along each of two segments they meet, from 0 to 1. Touching counts. */
export function crossing([a, b]: Segment, [c, d]: Segment): [number, number] | undefined {
  const [first, second, gap] = [minus(b, a), minus(d, c), minus(c, a)]
  const turn = cross(first, second)
  if (Math.abs(turn) < TOUCH) return undefined
  const shares: [number, number] = [cross(gap, second) / turn, cross(gap, first) / turn]
  return shares.every((share) => share > -TOUCH && share < 1 + TOUCH) ? shares : undefined
}

export function nearestOnSegment(point: PlanePoint, [from, to]: Segment): PlanePoint {
  const span = minus(to, from)
  const share = dot(minus(point, from), span) / (dot(span, span) || 1)
  return between(from, to, clamp(share, 0, 1))
}

/** A place on a line, and the way the line runs there. */
export interface Station {
  point: PlanePoint
  forward: PlanePoint
}

/** Stations exactly `spacing` apart. */
export function stationsAlong(line: Polyline, spacing: number, first = spacing / 2): Station[] {
  const stations: Station[] = []
  let next = first
  for (const [from, to] of pairs(line)) {
    const length = distance(from, to)
    const forward = direction(from, to)
    for (; next < length; next += spacing) {
      stations.push({ point: moved(from, forward, next), forward })
    }
    next -= length
  }
  return stations
}

/** Cuts a line into equal pieces of about `spacing`, and returns the middle and length of each. */
export function evenStations(line: Polyline, spacing: number): (Station & { length: number })[] {
  const total = lineLength(line)
  const length = total / Math.max(1, Math.round(total / spacing))
  return stationsAlong(line, length).map(({ point, forward }) => ({ point, forward, length }))
}

export function nearestStation(line: Polyline, target: PlanePoint): Station {
  let best: Station = { point: at(line, 0), forward: direction(at(line, 0), at(line, 1)) }
  for (const segment of pairs(line)) {
    const point = nearestOnSegment(target, segment)
    if (distance(point, target) < distance(best.point, target)) {
      best = { point, forward: direction(...segment) }
    }
  }
  return best
}

export function distanceToLine(line: Polyline, point: PlanePoint): number {
  return distance(nearestStation(line, point).point, point)
}

/** Of `values`, one for each point of a line, what the line has where it is nearest to `target`. */
export function valueAlong(line: Polyline, values: readonly number[], target: PlanePoint): number {
  const feet = pairs(line).map((segment) => nearestOnSegment(target, segment))
  const foot = lowest(feet, (each) => distance(each, target))
  const index = feet.indexOf(foot)
  const [from, to] = [at(line, index), at(line, index + 1)]
  const share = distance(from, foot) / (distance(from, to) || 1)
  return mix(at(values, index), at(values, index + 1), share)
}
