import type { Polyline } from '@/lib/geometry/line'
import { at, times } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'
import { distance, moved, towardsBearing, type PlanePoint } from '@/lib/geometry/point'
import { cheapestWay, keyOf } from './cheapest-way'
import type { Obstacles } from './obstacles'
import { FARTHEST_WATER_M, nearest } from './standing-place'
import type { Work } from './work'

const CELL_M = 8
const NEIGHBOURS = times(9, (cell): PlanePoint => [(cell % 3) - 1, Math.floor(cell / 3) - 1])
/** A bank is felt at these distances, which keeps the camera in midstream. */
const BANK_PROBES = [7, 16, 30].flatMap((rangeM) =>
  times(8, (step) => moved([0, 0], towardsBearing(step * 45), rangeM)),
)
const BANK_COST = 0.25
/** Land is dear but not barred, so that a weir or a culvert does not end the journey. */
const LAND_COST = 25
/** The grid's steps are evened out over this many on each side. */
const EVENING_STEPS = 4

/**
 * Over the water, from that nearest to one place to that nearest to another. Empty if either has none.
 * It needs no centre line, so a lake or a harbour serves as well as a river.
 */
export function* riverRoute(
  from: PlanePoint,
  to: PlanePoint,
  obstacles: Obstacles,
): Work<Polyline> {
  const [start, goal] = [from, to].map((place) =>
    nearest(place, FARTHEST_WATER_M, (near) => (obstacles.isWater(near) ? near : undefined)),
  )
  if (!start || !goal) return []

  const costs = new Map<number, number>()
  function costAt(place: PlanePoint): number {
    const known = costs.get(keyOf(place))
    if (known) return known
    const [x, z] = place
    const banks = BANK_PROBES.filter(([east, south]) => !obstacles.isWater([x + east, z + south]))
    const cost = obstacles.isWater(place) ? 1 + banks.length * BANK_COST : LAND_COST
    costs.set(keyOf(place), cost)
    return cost
  }
  const cellOf = ([x, z]: PlanePoint): PlanePoint => [
    Math.round(x / CELL_M) * CELL_M,
    Math.round(z / CELL_M) * CELL_M,
  ]
  const cells = yield* cheapestWay(cellOf(start), cellOf(goal), (place) =>
    NEIGHBOURS.map((step) => {
      const next = moved(place, step, CELL_M)
      return [next, distance(place, next) * costAt(next)]
    }),
  )
  return evened(evened([start, ...cells.slice(1, -1), goal]))
}

function evened(line: Polyline): Polyline {
  return line.map((_, index) => {
    const reach = Math.min(EVENING_STEPS, index, line.length - 1 - index)
    const near = line.slice(index - reach, index + reach + 1)
    const mean = (axis: number): number => sum(near.map((point) => at(point, axis))) / near.length
    return [mean(0), mean(1)]
  })
}
