import type { Line } from '@/lib/city/geometry/line'
import { overlay } from '@/lib/city/geometry/overlay'
import {
  between,
  direction,
  moved,
  opposite,
  quarterTurn,
  type Point,
} from '@/lib/city/geometry/point'
import type { Polygon } from '@/lib/city/geometry/polygon'
import { ringArea, type Ring } from '@/lib/city/geometry/ring'
import { at, lowest, pairs } from '@/lib/city/lists'
import { alongside } from '@/lib/city/town/drafting/curve'
import { band } from '@/lib/city/town/drafting/figures'
import { frameAt } from '@/lib/city/town/drafting/frame'
import { PLAN_GRID_M } from '@/lib/city/town/map-box'
import type { Warp } from '@/lib/city/town/random'
import type { Site } from '@/lib/city/town/site'
import { WALL_STREET } from './street-plan'
import type { Waters } from './water'

export interface Moat {
  /** The middle of each bastion. */
  bastions: Point[]
  shore: Ring
  /** Walks on either side, which overshoot to the river. */
  walks: Line[]
}

/** A line round the town, in metres outside the wall and along it from each corner. */
interface Trace {
  curtain: number
  tip: number
  /** Without flanks, the line is a plain zigzag. */
  flank?: { along: number; out: number }
}

const RAMPART_WALK: Trace = { curtain: 13, tip: 52, flank: { along: 24, out: 32 } }
const INNER_BANK: Trace = { curtain: 25, tip: 72, flank: { along: 36, out: 42 } }
const OUTER_BANK: Trace = { curtain: 56, tip: 96 }
const OUTER_WALK: Trace = { curtain: 70, tip: 107 }
const BASTION_MIDDLE_M = 24
/** The moat ends this far either side of the quay. */
const QUAY_CLEARANCE_M = 17

function traceAround(wall: Line, { curtain, tip, flank }: Trace): Line {
  return pairs(wall).flatMap(([from, to], index) => {
    const forward = direction(from, to)
    const [start, end] = [frameAt(from, forward), frameAt(to, forward)]
    const next = wall[index + 2]
    const wallLine: Line = flank
      ? [
          start(flank.along + 6, flank.out),
          start(flank.along, curtain),
          end(-flank.along, curtain),
          end(-flank.along - 6, flank.out),
        ]
      : [moved(between(from, to, 0.5), quarterTurn(forward), curtain)]
    const outwards = quarterTurn(direction(opposite(forward), next ? direction(to, next) : forward))
    const opening = index === 0 ? [start(0, curtain)] : []
    return [...opening, ...wallLine, moved(to, outwards, next ? tip : curtain)]
  })
}

/** Digs the star-shaped moat outside the town wall. */
export function digMoat(site: Site, waters: Waters, vary: Warp): Moat {
  const wall = WALL_STREET.through.map(vary)
  const star = [...traceAround(wall, INNER_BANK), ...traceAround(wall, OUTER_BANK).reverse()]
  const quay = pairs(at(waters.quays, 0)).map(([from, to]): Polygon => [
    band([between(from, to, -0.2), between(from, to, 1.2)], 2 * QUAY_CLEARANCE_M),
  ])
  const shore = lowest(
    overlay('difference', [[star]], quay, PLAN_GRID_M).map(([outline]) => outline),
    (ring) => -ringArea(ring),
  )
  site.addWater([shore], { water: 'moat', name: 'Vallgraven' })
  const bastions = alongside(wall, BASTION_MIDDLE_M).slice(1, -1)
  return {
    bastions,
    shore,
    walks: [traceAround(wall, RAMPART_WALK), traceAround(wall, OUTER_WALK)],
  }
}
