import { samePlace, type Polyline } from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { cross, direction, distance, dot, type PlanePoint } from '@/lib/geometry/point'
import type { StreetWay } from '@/lib/protocol/street-map'
import type { StreetMap } from './street-map'

/** A way as it leaves one of its points. */
export interface Arm {
  way: StreetWay
  heading: PlanePoint
}

/** A point of a way, with all that leaves it: the way's own arms too. */
export interface WayNode {
  point: PlanePoint
  /** Metres from the way's start. */
  along: number
  roads: Arm[]
  /** Whether the data draws a crossing through it. */
  isCrossed: boolean
}

/** An arm's heading is taken over this length, since the first segment may be a stub. */
const HEADING_M = 6
/** The sine of the sharpest angle at which roads count as crossing, and not as merging. */
const SHARPEST = 0.45

export function nodesOf(way: StreetWay, { wayIndex }: StreetMap): WayNode[] {
  let along = 0
  return way.line.map((point, index) => {
    along += distance(way.line[index - 1] ?? point, point)
    const arms = wayIndex
      .near([point])
      .filter(({ traffic, kind }) => traffic || kind === 'crossing')
      .flatMap((other) => armsAt(other, point))
    const roads = arms.filter((arm) => arm.way.traffic)
    return { point, along, roads, isCrossed: roads.length < arms.length }
  })
}

function armsAt(way: StreetWay, point: PlanePoint): Arm[] {
  const arms: Arm[] = []
  way.line.forEach((each, index) => {
    if (!samePlace(each, point)) return
    for (const rest of [way.line.slice(index + 1), way.line.slice(0, index).reverse()]) {
      const heading = headingAlong(point, rest)
      if (heading) arms.push({ way, heading })
    }
  })
  return arms
}

function headingAlong(start: PlanePoint, rest: Polyline): PlanePoint | undefined {
  const target = rest.find((point) => distance(start, point) >= HEADING_M) ?? rest.at(-1)
  return target && !samePlace(start, target) ? direction(start, target) : undefined
}

/** Driveways and yard roads do not interrupt a street. */
export function streetsAt({ roads }: WayNode): Arm[] {
  return roads.filter(({ way }) => way.kind !== 'service')
}

/** How far along an arm the roads that cross it reach. It is 0 where none does. */
export function clearanceOf(arm: Arm, others: readonly Arm[]): number {
  const reaches = others.map(({ way, heading }) => {
    const sine = Math.abs(cross(arm.heading, heading))
    if (sine < SHARPEST) return 0
    const lean = Math.max(dot(arm.heading, heading), 0)
    return (way.widthM + arm.way.widthM * lean) / 2 / sine
  })
  return Math.max(0, ...reaches)
}

/** The next arm round a junction, on the positive side of `arm`, if they make a corner. */
export function cornerWith(arm: Arm, arms: readonly Arm[]): Arm | undefined {
  const turnTo = ({ heading }: Arm): number =>
    Math.atan2(cross(arm.heading, heading), dot(arm.heading, heading))
  const ahead = arms.filter((other) => turnTo(other) > 0).sort((a, b) => turnTo(a) - turnTo(b))
  if (ahead.length === 0) return undefined
  return cross(arm.heading, at(ahead, 0).heading) > SHARPEST ? ahead[0] : undefined
}
