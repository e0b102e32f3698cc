import { band } from '@/lib/city/town/drafting/figures'
import { insetSides, type InsetSide } from '@/lib/city/town/drafting/inset'
import { PLAN_GRID_M } from '@/lib/city/town/map-box'
import { crossing, lineLength, type Polyline } from '@/lib/geometry/line'
import { at, lowest, pairs, sortedBy, times } from '@/lib/geometry/lists'
import { overlay } from '@/lib/geometry/overlay'
import { between, cross, direction, distance, type PlanePoint } from '@/lib/geometry/point'
import { edges, ringArea, ringContains, type Polygon, type Ring } from '@/lib/geometry/polygon'

export interface BlockSide extends InsetSide {
  /** False along water, the railway and the edge of the map. */
  isStreet: boolean
}

/** Land bounded by the middles of streets, anticlockwise. */
export type TownBlock = BlockSide[]

/** Where a cutting line meets the outline of a block. */
export interface Landing {
  point: PlanePoint
  /** The index of the side, plus the share of the way along it. */
  onOutline: number
  onLine: number
  /** The sine of the angle between the two: 1 for a right angle. */
  squareness: number
  side: BlockSide
}

export interface Cut {
  line: Polyline
  start: Landing
  end: Landing
  halves: [TownBlock, TownBlock]
}

const SMALLEST_PLOT_M2 = 150
const SAME_POINT_M = 0.05

export function outlineOf(block: TownBlock): Ring {
  return block.map(({ from }) => from)
}

/** The land in a block that is clear of its streets: usually one plot, but a neck makes two. */
export function plotsOf(block: TownBlock): Ring[] {
  const plot = insetSides(block)
  if (plot) return [plot]
  const outline = outlineOf(block)
  const margins = edges(outline).map((side, index): Polygon => [
    band(side, 2 * at(block, index).setback),
  ])
  return overlay('difference', [[outline]], margins, PLAN_GRID_M)
    .map(([ring]) => ring)
    .filter((ring) => ringArea(ring) > SMALLEST_PLOT_M2)
}

function landingsOf(block: TownBlock, line: Polyline): Landing[] {
  const sides = edges(outlineOf(block))
  const landings: Landing[] = []
  for (const [lineIndex, segment] of pairs(line).entries()) {
    for (const [sideIndex, edge] of sides.entries()) {
      const shares = crossing(segment, edge)
      if (!shares) continue
      landings.push({
        point: between(...edge, shares[1]),
        onOutline: sideIndex + Math.max(shares[1], 0),
        onLine: lineIndex + Math.max(shares[0], 0),
        squareness: Math.abs(cross(direction(...segment), direction(...edge))),
        side: at(block, sideIndex),
      })
    }
  }
  return sortedBy(landings, ({ onLine }) => onLine)
}

/** The half that follows the outline from one landing to the other and returns along the cut. */
function half(
  block: TownBlock,
  from: Landing,
  to: Landing,
  back: Polyline,
  setback: number,
): TownBlock {
  const first = Math.floor(from.onOutline)
  const last = Math.floor(to.onOutline) + (to.onOutline < from.onOutline ? block.length : 0)
  const sides = [
    { ...from.side, from: from.point },
    ...times(last - first, (index) => at(block, first + 1 + index)),
    ...back.slice(0, -1).map((point) => ({ from: point, setback, isStreet: true })),
  ]
  return sides.filter(
    (side, index) => distance(side.from, at(sides, index + 1).from) > SAME_POINT_M,
  )
}

/** Cuts a block in two along the longest stretch of a line that lies inside it. */
export function cutBlock(block: TownBlock, line: Polyline, setback: number): Cut | undefined {
  const outline = outlineOf(block)
  const stretches = pairs(landingsOf(block, line))
    .map(([start, end]) => {
      const between = line.slice(Math.floor(start.onLine) + 1, Math.floor(end.onLine) + 1)
      return { start, end, line: [start.point, ...between, end.point] }
    })
    .filter(({ line }) => lineLength(line) > setback)
    .filter(({ line }) => ringContains(outline, between(at(line, 0), at(line, 1), 0.5)))
  if (stretches.length === 0) return undefined

  const cut = lowest(stretches, ({ line }) => -lineLength(line))
  const halves: Cut['halves'] = [
    half(block, cut.start, cut.end, cut.line.toReversed(), setback),
    half(block, cut.end, cut.start, cut.line, setback),
  ]
  return { ...cut, halves }
}
