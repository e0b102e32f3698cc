import { shorten, type Line } from '@/lib/city/geometry/line'
import { distance, type Point } from '@/lib/city/geometry/point'
import { thickness } from '@/lib/city/geometry/polygon'
import { closed } from '@/lib/city/geometry/ring'
import { distanceToLine, stationsAlong } from '@/lib/city/geometry/stations'
import { at } from '@/lib/city/lists'
import { cutBlock, outlineOf, type Block, type Cut } from './block'
import type { Street, StreetClass } from './street-classes'
import type { StreetPattern } from './street-patterns'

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
export class Surveyor {
  readonly streets: Street[] = []

  /** Runs one street across a block, if it joins the network and leaves two usable halves. */
  cut(block: Block, line: Line, type: StreetClass, thinnest: number): Block[] | undefined {
    const cut = cutBlock(block, line, type.setback)
    if (!cut || !isSound(cut, block, thinnest) || grazes(cut, block, thinnest)) return undefined
    this.streets.push({ line: withDeadEndsShortened(cut), type })
    return cut.halves
  }

  subdivide(block: Block, style: StreetStyle): Block[] {
    for (const propose of style.pattern(outlineOf(block))) {
      const halves = this.cut(block, propose(), style.type, style.thinnest)
      if (halves) return halves.flatMap((half) => this.subdivide(half, style))
    }
    return [block]
  }
}

function isSound({ start, end, halves }: Cut, block: Block, thinnest: number): boolean {
  const junctions = [start, end].filter(({ side }) => side.isStreet)
  return (
    junctions.length > 0 &&
    junctions.every(({ squareness }) => squareness > LEAST_SQUARENESS) &&
    !junctions.some(({ point }) => isPastDeadEnd(block, point)) &&
    halves.every((half) => thickness([outlineOf(half)]) > thinnest)
  )
}

/** Whether a point is so near water or rails that a street through it may have stopped short. */
function isPastDeadEnd(block: Block, point: Point): boolean {
  return block.some(({ from, setback, isStreet }, index) => {
    const side = [from, at(block, index + 1).from]
    return !isStreet && distanceToLine(side, point) < setback + DEAD_END_GAP_M
  })
}

/** Whether the middle of a street runs so near the block's edge that it leaves a useless neck. */
function grazes({ line, start, end }: Cut, block: Block, clearance: number): boolean {
  const edge = closed(outlineOf(block))
  return stationsAlong(line, GRAZE_STEP_M)
    .filter(({ point }) => [start, end].every((tip) => distance(tip.point, point) > 3 * clearance))
    .some(({ point }) => distanceToLine(edge, point) < clearance)
}

/** A street that ends at water or rails stops short of them. */
function withDeadEndsShortened({ line, start, end }: Cut): Line {
  if (!end.side.isStreet) return shorten(line, end.side.setback + DEAD_END_GAP_M)
  if (!start.side.isStreet) return shorten(line.toReversed(), start.side.setback + DEAD_END_GAP_M)
  return line
}
