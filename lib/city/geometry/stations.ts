import { at, pairs } from '@/lib/city/lists'
import { lineLength, type Line } from './line'
import { direction, distance, moved, type Point } from './point'
import { nearestOnSegment } from './segment'

/** A place on a line, and the way the line runs there. */
export interface Station {
  point: Point
  forward: Point
}

/** Stations exactly `spacing` apart. */
export function stationsAlong(line: Line, spacing: number, first = spacing / 2): Station[] {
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
export function evenStations(line: Line, spacing: number): (Station & { length: number })[] {
  const total = lineLength(line)
  const length = total / Math.max(1, Math.round(total / spacing))
  return stationsAlong(line, length).map(({ point, forward }) => ({ point, forward, length }))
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
