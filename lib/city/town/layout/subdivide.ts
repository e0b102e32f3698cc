import { frameAt, heading, oblongOf, rotate } from '@/lib/city/town/drafting/frame'
import type { RandomRange, TownRandom } from '@/lib/city/town/random'
import { distanceToLine, shorten, stationsAlong, type Polyline } from '@/lib/geometry/line'
import { at, sortedBy, steps, times } from '@/lib/geometry/lists'
import { distance, plus, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import { centroid, closed, extent, ringArea, thickness, type Ring } from '@/lib/geometry/polygon'
import { cutBlock, outlineOf, type Cut, type TownBlock } from './block'
import type { Street, StreetClass } from './street-plan'

export interface StreetStyle {
  type: StreetClass
  pattern: StreetPattern
  /** No cut may leave a block thinner than this; see `thicknessOf`. */
  thinnest: number
}

/** Streets do not branch at less than about 30 degrees. */
const LEAST_SQUARENESS = 0.5
const GRAZE_STEP_M = 20
const DEAD_END_GAP_M = 5

/** Cuts sectors into blocks, and keeps the streets that the cuts make. */
export class Subdivider {
  readonly streets: Street[] = []

  /** Runs one street across a block, if it joins the network and leaves two usable halves. */
  cut(
    block: TownBlock,
    line: Polyline,
    type: StreetClass,
    thinnest: number,
  ): TownBlock[] | undefined {
    const cut = cutBlock(block, line, type.setback)
    if (!cut || !isSound(cut, block, thinnest) || grazes(cut, block, thinnest)) return undefined
    this.streets.push({ line: withDeadEndsShortened(cut), type })
    return cut.halves
  }

  subdivide(block: TownBlock, style: StreetStyle): TownBlock[] {
    for (const propose of style.pattern(outlineOf(block))) {
      const halves = this.cut(block, propose(), style.type, style.thinnest)
      if (halves) return halves.flatMap((half) => this.subdivide(half, style))
    }
    return [block]
  }
}

function isSound({ start, end, halves }: Cut, block: TownBlock, thinnest: number): boolean {
  const junctions = [start, end].filter(({ side }) => side.isStreet)
  return (
    junctions.length > 0 &&
    junctions.every(({ squareness }) => squareness > LEAST_SQUARENESS) &&
    !junctions.some(({ point }) => isPastDeadEnd(block, point)) &&
    halves.every((half) => thickness([outlineOf(half)]) > thinnest)
  )
}

/** Whether a point is so near water or rails that a street through it may have stopped short. */
function isPastDeadEnd(block: TownBlock, point: PlanePoint): boolean {
  return block.some(({ from, setback, isStreet }, index) => {
    const side = [from, at(block, index + 1).from]
    return !isStreet && distanceToLine(side, point) < setback + DEAD_END_GAP_M
  })
}

/** Whether the middle of a street runs so near the block's edge that it leaves a useless neck. */
function grazes({ line, start, end }: Cut, block: TownBlock, clearance: number): boolean {
  const edge = closed(outlineOf(block))
  return stationsAlong(line, GRAZE_STEP_M)
    .filter(({ point }) => [start, end].every((tip) => distance(tip.point, point) > 3 * clearance))
    .some(({ point }) => distanceToLine(edge, point) < clearance)
}

/** A street that ends at water or rails stops short of them. */
function withDeadEndsShortened({ line, start, end }: Cut): Polyline {
  if (!end.side.isStreet) return shorten(line, end.side.setback + DEAD_END_GAP_M)
  if (!start.side.isStreet) return shorten(line.toReversed(), start.side.setback + DEAD_END_GAP_M)
  return line
}

/** Offers lines along which a block might be cut, best first, or none if it is small enough. */
type StreetPattern = (outline: Ring) => (() => Polyline)[]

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
export function gridPattern(
  random: TownRandom,
  { degrees, spacing, sway }: GridPlan,
): StreetPattern {
  const bend = random.warp(sway ?? 0, SWAY_WAVELENGTH_M)
  const families = spacing.map((gap, index) => ({
    gap,
    axis: heading(degrees + index * 90),
    offsets: steps(-GRID_REACH_M, GRID_REACH_M, gap).map(
      (offset) => offset + random.spread(gap * UNEVENNESS),
    ),
  }))

  const lineAcross = (outline: Ring, axis: PlanePoint, offset: number): Polyline => {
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
  blockArea: RandomRange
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
export function grownPattern(random: TownRandom, plan: GrownPlan): StreetPattern {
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
