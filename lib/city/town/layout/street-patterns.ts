import type { Line } from '@/lib/city/geometry/line'
import { plus, quarterTurn, type Point } from '@/lib/city/geometry/point'
import { centroid, extent, ringArea, type Ring } from '@/lib/city/geometry/ring'
import { sortedBy, steps, times } from '@/lib/city/lists'
import { frameAt, heading, rotate } from '@/lib/city/town/drafting/frame'
import { oblongOf } from '@/lib/city/town/drafting/oblong'
import type { Random, Range } from '@/lib/city/town/random'

/** Offers lines along which a block might be cut, best first, or none if it is small enough. */
export type StreetPattern = (outline: Ring) => (() => Line)[]

export interface GridPlan {
  degrees: number
  /** Metres between the cross streets, then between the long streets. */
  spacing: [number, number]
  /** How far the streets swing from straight. */
  sway?: number
}

const OVERSHOOT_M = 60
const SWAY_WAVELENGTH_M = 420
const SWAY_STEP_M = 20
/** Surveyors never got every block the same size. */
const UNEVENNESS = 0.1
/** The least that a street may leave beside it, as a share of the grid's spacing. */
const SHALLOWEST_BLOCK = 0.45
const GRID_REACH_M = 1600

/** Streets on one surveyed grid, so that they line up from block to block. */
export function gridPattern(random: Random, { degrees, spacing, sway }: GridPlan): StreetPattern {
  const bend = random.warp(sway ?? 0, SWAY_WAVELENGTH_M)
  const families = spacing.map((gap, index) => ({
    gap,
    axis: heading(degrees + index * 90),
    offsets: steps(-GRID_REACH_M, GRID_REACH_M, gap).map(
      (offset) => offset + random.spread(gap * UNEVENNESS),
    ),
  }))

  const lineAcross = (outline: Ring, axis: Point, offset: number): Line => {
    const [low, high] = extent(outline, quarterTurn(axis))
    const first = Math.floor((low - OVERSHOOT_M) / SWAY_STEP_M) * SWAY_STEP_M
    const last = high + OVERSHOOT_M
    const stops = sway ? steps(first, last, SWAY_STEP_M) : [first, last]
    return stops.map((stop) => bend(frameAt([0, 0], axis)(offset, stop)))
  }

  return (outline) => {
    const choices = families.flatMap(({ gap, axis, offsets }) => {
      const [low, high] = extent(outline, axis)
      return offsets
        .map((offset) => ({ axis, offset, room: Math.min(offset - low, high - offset) / gap }))
        .filter(({ room }) => room > SHALLOWEST_BLOCK)
    })
    return sortedBy(choices, ({ room }) => -room).map(
      ({ axis, offset }) =>
        () =>
          lineAcross(outline, axis, offset),
    )
  }
}

export interface GrownPlan {
  /** Blocks are divided until they are about this many square metres. */
  blockArea: Range
  /** How far a lane strays from straight, and over what distance. */
  wander: number
  wavelength: number
}

const ATTEMPTS = 12
const SKEW_DEGREES = 13
/** Each failed attempt allows a more slanted lane. */
const SKEW_GROWTH_DEGREES = 3
const OFF_CENTRE = 0.16
const BENDS_PER_WAVE = 6

/** Crooked lanes, each worn across whatever block was too big to walk round. */
export function grownPattern(random: Random, plan: GrownPlan): StreetPattern {
  return (outline) => {
    if (ringArea(outline) < random.within(plan.blockArea)) return []
    const { forward, length } = oblongOf(outline)
    return times(ATTEMPTS, (attempt) => () => {
      const across = rotate(
        quarterTurn(forward),
        random.spread(SKEW_DEGREES + attempt * SKEW_GROWTH_DEGREES),
      )
      const shift = frameAt([0, 0], forward)(random.spread(length * OFF_CENTRE), 0)
      const frame = frameAt(plus(centroid(outline), shift), across)
      const wander = random.field(plan.wavelength)
      return steps(-length, length, plan.wavelength / BENDS_PER_WAVE).map((along) =>
        frame(along, wander([along, 0]) * plan.wander),
      )
    })
  }
}
