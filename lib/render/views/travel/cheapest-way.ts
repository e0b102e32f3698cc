import type { Polyline } from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { MinQueue } from '@/lib/geometry/min-queue'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import type { Work } from './work'

/** Each place that can be reached from one, with a cost that is no less than the distance. */
export type Onward = (place: PlanePoint, before: PlanePoint) => [next: PlanePoint, cost: number][]

/** The search gives up here, however large the city is. */
const MOST_PLACES = 40_000
const PLACES_A_SLICE = 16
/** Over 1, it looks at far fewer places, for a way that may be that much dearer. */
const HASTE = 1.25

/** An A* search. Where nothing leads to `goal`, the way ends as near to it as it can. */
export function* cheapestWay(start: PlanePoint, goal: PlanePoint, onward: Onward): Work<Polyline> {
  const visits = [{ place: start, cost: 0, before: 0 }]
  const done = new Set<number>()
  const queue = new MinQueue()
  queue.push(0, 0)
  let closest = { visit: 0, leftM: Infinity }

  while (queue.size > 0 && done.size < MOST_PLACES && closest.leftM > 0) {
    const visit = queue.pop()
    const { place, cost, before } = at(visits, visit)
    if (done.has(keyOf(place))) continue
    done.add(keyOf(place))
    const leftM = distance(place, goal)
    if (leftM < closest.leftM) closest = { visit, leftM }

    for (const [next, more] of onward(place, at(visits, before).place)) {
      if (done.has(keyOf(next))) continue
      queue.push(visits.length, cost + more + HASTE * distance(next, goal))
      visits.push({ place: next, cost: cost + more, before: visit })
    }
    if (done.size % PLACES_A_SLICE === 0) yield
  }

  const way: Polyline = []
  for (let { visit } = closest; visit > 0; visit = at(visits, visit).before) {
    way.push(at(visits, visit).place)
  }
  return [start, ...way.reverse()]
}

/** The same for places within a centimetre. */
export function keyOf([x, z]: PlanePoint): number {
  return Math.round(x * 100) * 2 ** 26 + Math.round(z * 100)
}
