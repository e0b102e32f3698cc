import type { RandomRange, TownRandom } from '@/lib/city/town/random'
import type { TownSite } from '@/lib/city/town/site'
import { at, pairs, times } from '@/lib/geometry/lists'
import {
  between,
  cross,
  direction,
  distance,
  dot,
  moved,
  opposite,
  quarterTurn,
  type PlanePoint,
} from '@/lib/geometry/point'
import { edges, isConvex, type Ring } from '@/lib/geometry/polygon'

/** A place in a row of houses: its two front corners, and where its side walls lead. */
export interface Lot {
  front: [PlanePoint, PlanePoint]
  /** The step along each side wall that gains one metre of depth. */
  inwards: [PlanePoint, PlanePoint]
  isCorner: boolean
}

/** Beyond this sine, a bend in the street is a corner, and one house stands on both streets. */
const CORNER = 0.6
const NARROWEST_M = 4
/** What is left of a house that has to give way to its neighbours. */
const DEPTH_SHARES = [1, 0.8, 0.6, 0.45]

/** Scales a wall's direction so that one step takes it one metre back from the street. */
function perMetreOfDepth(wall: PlanePoint, street: PlanePoint): PlanePoint {
  return moved([0, 0], wall, 1 / Math.max(cross(street, wall), CORNER))
}

/** The party wall between the row along one street and the row along the next. */
function partyWall(before: PlanePoint, after: PlanePoint): PlanePoint {
  return quarterTurn(direction(opposite(before), after))
}

function shares(random: TownRandom, length: number, width: RandomRange): number[] {
  const count = Math.max(1, Math.round((2 * length) / (width[0] + width[1])))
  const marks = [0]
  for (const lot of times(count, () => random.within(width))) marks.push(at(marks, -1) + lot)
  return marks.map((mark) => mark / at(marks, -1))
}

/** Divides the edge of a plot into lots that stand wall to wall, round the corners too. */
export function lotsAround(
  random: TownRandom,
  plot: Ring,
  width: RandomRange,
  depth: number,
): Lot[] {
  const sides = edges(plot)
  const directions = sides.map((side) => direction(...side))
  const isCorner = (a: PlanePoint, b: PlanePoint): boolean =>
    cross(a, b) > 0 && dot(a, b) < Math.cos(CORNER)

  return sides.flatMap(([corner, end], index) => {
    const before = at(directions, index - 1)
    const street = at(directions, index)
    const after = at(directions, index + 1)
    const [opensAtCorner, endsAtCorner] = [isCorner(before, street), isCorner(street, after)]

    // Each row runs right into the corner ahead, so the next row starts behind it.
    const taken = opensAtCorner ? depth / Math.max(cross(before, street), CORNER / 2) : 0
    const length = distance(corner, end) - taken
    if (length < NARROWEST_M) return []
    const start = moved(corner, street, taken)
    const first = perMetreOfDepth(
      opensAtCorner ? opposite(before) : partyWall(before, street),
      street,
    )
    const last = perMetreOfDepth(endsAtCorner ? after : partyWall(street, after), street)

    return pairs(shares(random, length, width)).map(([from, to]): Lot => ({
      front: [between(start, end, from), between(start, end, to)],
      inwards: [between(first, last, from), between(first, last, to)],
      isCorner: endsAtCorner && to === 1,
    }))
  })
}

/** The part of a lot between two depths. Its first side faces the street. */
export function footprintOf({ front, inwards }: Lot, from: number, to: number): Ring {
  const corner = (side: 0 | 1, depth: number): PlanePoint =>
    moved(front[side], inwards[side], depth)
  return [corner(0, from), corner(1, from), corner(1, to), corner(0, to)]
}

/** Claims the deepest house that fits on a lot. */
export function claimLot(site: TownSite, lot: Lot, depth: number): Ring | undefined {
  return DEPTH_SHARES.map((share) => footprintOf(lot, 0, depth * share)).find(
    (footprint) => isConvex([footprint]) && site.claim(footprint),
  )
}

/** The same lot, narrowed to a strip along its first side wall. */
export function wingOf({ front, inwards }: Lot, width: number): Lot {
  const share = Math.min(1, width / distance(...front))
  return {
    front: [front[0], between(...front, share)],
    inwards: [inwards[0], between(...inwards, share)],
    isCorner: false,
  }
}
