import { nearestOnSegment, subdivide, type Polyline, type Segment } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { direction, distance, dot, type PlanePoint } from '@/lib/geometry/point'
import type { StreetWay } from '@/lib/protocol/street-map'
import { cheapestWay, type Onward } from './cheapest-way'
import { CLEARANCE_M, type Obstacles } from './obstacles'
import type { Work } from './work'

/** What a metre of each kind of way costs. The camera keeps to the middle of real streets if it can. */
const COSTS: Partial<Record<StreetWay['kind'], number>> = {
  primary: 1,
  secondary: 1,
  tertiary: 1,
  street: 1,
  pedestrian: 1,
  service: 2,
  path: 2,
  motorway: 3,
  sidewalk: 3,
  crossing: 3,
}
/** The same for a way that the camera would have to leave, to go over a building or a viaduct. */
const BLOCKED_COST = { building: 30, deck: 3 }
/** A right angle takes as long as this many metres. */
const CORNER_M = 40
const FARTHEST_STREET_M = 500
/** A lesser way is joined only if it is this much nearer, for each step of its cost. */
const LESSER_WAY_M = 12
const PROBE = { spacingM: 4, radiusM: 2.2 }

interface PlaceOnStreet {
  at: PlanePoint
  ends: Segment
}

export function nearestStreet(place: PlanePoint, obstacles: Obstacles): PlaceOnStreet | undefined {
  const [x, z] = place
  let best: (PlaceOnStreet & { awayM: number }) | undefined
  for (const reachM of [60, FARTHEST_STREET_M]) {
    const ways = obstacles.city.streets.wayIndex.near([
      [x - reachM, z - reachM],
      [x + reachM, z + reachM],
    ])
    for (const { kind, line } of ways) {
      const extraM = ((COSTS[kind] ?? Infinity) - 1) * LESSER_WAY_M
      for (const ends of pairs(line)) {
        const at = nearestOnSegment(place, ends)
        const awayM = distance(at, place) + extraM
        if (awayM >= (best?.awayM ?? reachM) || !obstacles.isOnMap(at)) continue
        if (obstacles.buildingNear(at, PROBE.radiusM) === -Infinity) best = { at, ends, awayM }
      }
    }
    if (best) break
  }
  return best
}

/** From the street nearest to one place to that nearest to another. Empty if either has none. */
export function* streetRoute(
  from: PlanePoint,
  to: PlanePoint,
  obstacles: Obstacles,
  eyeM: number,
): Work<Polyline> {
  const [start, goal] = [nearestStreet(from, obstacles), nearestStreet(to, obstacles)]
  if (!start || !goal) return []
  const isOnLastStretch = goal.ends.every((end, side) => end === start.ends[side])
  if (isOnLastStretch) return [start.at, goal.at]

  const onward: Onward = (place, before) => {
    const steps: [PlanePoint, number][] =
      place === start.at ? start.ends.map((end) => [end, 1]) : []
    if (goal.ends.some((end) => isSame(end, place))) steps.push([goal.at, 1])
    for (const { kind, line, heights } of obstacles.city.streets.wayIndex.near([place])) {
      const cost = COSTS[kind]
      for (let index = 0; cost && index < line.length; index++) {
        if (!isSame(line[index], place)) continue
        for (const next of [line[index - 1], line[index + 1]]) {
          if (!next || isSame(next, before)) continue
          steps.push([
            next,
            cost * hindrance([place, next], { isBridge: heights !== undefined, eyeM }, obstacles),
          ])
        }
      }
    }
    const ahead = direction(before, place)
    return steps.map(([next, cost]) => {
      const bend = before === place ? 0 : 1 - dot(ahead, direction(place, next))
      return [next, distance(place, next) * cost + bend * CORNER_M]
    })
  }
  return yield* cheapestWay(start.at, goal.at, onward)
}

const isSame = (a: PlanePoint | undefined, b: PlanePoint): boolean =>
  a !== undefined && a[0] === b[0] && a[1] === b[1]

function hindrance(
  stretch: Segment,
  { isBridge, eyeM }: { isBridge: boolean; eyeM: number },
  obstacles: Obstacles,
): number {
  let cost = obstacles.isOnMap(stretch[1]) ? 1 : BLOCKED_COST.deck
  for (const place of subdivide(stretch, PROBE.spacingM)) {
    const passingY = obstacles.groundAt(place) + eyeM - CLEARANCE_M
    if (obstacles.buildingNear(place, PROBE.radiusM) > passingY) return BLOCKED_COST.building
    const isUnderDeck = !isBridge && obstacles.deckNear(place, 0) > passingY
    if (isUnderDeck && !obstacles.isWater(place)) cost = BLOCKED_COST.deck
  }
  return cost
}
