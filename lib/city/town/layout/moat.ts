import { build, roofed } from '@/lib/city/town/buildings'
import { alongside, band, circle } from '@/lib/city/town/drafting/figures'
import { frameAt } from '@/lib/city/town/drafting/frame'
import { PLAN_GRID_M } from '@/lib/city/town/map-box'
import type { PointDistortion } from '@/lib/city/town/random'
import type { TownSite } from '@/lib/city/town/site'
import type { Polyline } from '@/lib/geometry/line'
import { at, lowest, pairs } from '@/lib/geometry/lists'
import { overlay } from '@/lib/geometry/overlay'
import {
  between,
  direction,
  moved,
  opposite,
  quarterTurn,
  type PlanePoint,
} from '@/lib/geometry/point'
import { ringArea, type Polygon, type Ring } from '@/lib/geometry/polygon'
import { WALL_STREET } from './street-plan'
import type { Waters } from './water'

interface Moat {
  /** The middle of each bastion. */
  bastions: PlanePoint[]
  shore: Ring
  /** Walks on either side, which overshoot to the river. */
  walks: Polyline[]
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

function traceAround(wall: Polyline, { curtain, tip, flank }: Trace): Polyline {
  return pairs(wall).flatMap(([from, to], index) => {
    const forward = direction(from, to)
    const [start, end] = [frameAt(from, forward), frameAt(to, forward)]
    const next = wall[index + 2]
    const wallLine: Polyline = flank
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
export function digMoat(site: TownSite, waters: Waters, vary: PointDistortion): Moat {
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

const TOWER = { radius: [6, 8], eaves: [13, 20], rise: [10, 14], survival: 0.75 } as const

/** The gun towers that outlived the town wall. */
export function buildBastionTowers(site: TownSite, bastions: PlanePoint[]): void {
  const { random } = site
  for (const bastion of bastions.filter(() => random.chance(TOWER.survival))) {
    const footprint = circle(frameAt(bastion, [1, 0]), [0, 0], random.within(TOWER.radius))
    const volume = roofed('cone', random.within(TOWER.eaves), random.within(TOWER.rise))
    build(site, footprint, { building: 'tower', historic: 'tower', ...volume })
  }
}
