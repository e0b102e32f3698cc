import { buildParts, clad, flat, roofed, type TownBuildingPart } from '@/lib/city/town/buildings'
import { circle, ellipse, rectangle } from '@/lib/city/town/drafting/figures'
import {
  frameAt,
  heading,
  oblongOf,
  shifted,
  turned,
  type LocalFrame,
} from '@/lib/city/town/drafting/frame'
import { inset } from '@/lib/city/town/drafting/inset'
import { plantRow, plantScattered, TREE_HEIGHTS } from '@/lib/city/town/greenery'
import type { TownSite } from '@/lib/city/town/site'
import { distanceToLine } from '@/lib/geometry/line'
import { at, sortedBy, times } from '@/lib/geometry/lists'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { centroid, closed, type Ring } from '@/lib/geometry/polygon'
import { claimLot, lotsAround } from './frontage'

/** The room that a tower has: a circle round the frame's origin, from its podium to its top. */
interface TowerEnvelope {
  frame: LocalFrame
  radius: number
  base: number
  height: number
}

type Design = (envelope: TowerEnvelope) => TownBuildingPart[]

const SKYLINE_PEAK: PlanePoint = [370, 440]
/** From the peak of the skyline outwards. */
const HEIGHTS_M = [188, 164, 142, 134, 122, 112, 102, 94, 88, 82]
/** Towers stand apart, so that each shows against the sky. */
const LEAST_GAP_M = 88
const NAMES = ['Vridna tornet', 'Norrskenet', 'Seglet', 'Fyrbåken']
const RADIUS_M = { least: 14, most: 25 }
const PODIUM = { height: [7, 15], inset: 3 } as const
const TWIST = { slices: 22, degrees: 90 }

/** The volume between two shares of the way from the podium to the top. */
function tier(
  { base, height }: TowerEnvelope,
  footprint: Ring,
  from: number,
  to: number,
): TownBuildingPart {
  return [footprint, flat(base + (height - base) * to, base + (height - base) * from)]
}

const twisted: Design = (envelope) =>
  times(TWIST.slices, (slice) => {
    const [from, to] = [slice / TWIST.slices, (slice + 1) / TWIST.slices]
    const side = envelope.radius * (1.4 - 0.25 * from)
    const floor = rectangle(turned(envelope.frame, TWIST.degrees * from), [0, 0], side, side)
    return tier(envelope, floor, from, to)
  })

const setBack: Design = (envelope) => {
  const { frame, radius, height } = envelope
  const floor = (scale: number): Ring =>
    rectangle(frame, [0, 0], radius * 1.5 * scale, radius * 1.3 * scale)
  const crown = envelope.base + (height - envelope.base) * 0.88
  return [
    tier(envelope, floor(1), 0, 0.52),
    tier(envelope, floor(0.8), 0.52, 0.74),
    tier(envelope, floor(0.58), 0.74, 0.88),
    [floor(0.3), roofed('pyramidal', crown + 3, height - crown - 3, crown)],
  ]
}

const sail: Design = (envelope) =>
  times(5, (step) => {
    const length = envelope.radius * (1 - step * 0.13)
    const middle = shifted(envelope.frame, [envelope.radius - length, 0])
    const floor = ellipse(middle, length, envelope.radius * (0.58 - step * 0.03), 18)
    return tier(envelope, floor, step === 0 ? 0 : 0.6 + step * 0.08, 0.68 + step * 0.08)
  })

const round: Design = (envelope) => {
  const floor = (scale: number): Ring => circle(envelope.frame, [0, 0], envelope.radius * scale, 24)
  return [tier(envelope, floor(0.78), 0, 0.94), tier(envelope, floor(0.55), 0.94, 1)]
}

const stacked: Design = (envelope) =>
  times(5, (box) => {
    const { frame, radius } = envelope
    const [x, y] = heading(box * 150)
    const floor = rectangle(
      frame,
      [x * radius * 0.14, y * radius * 0.14],
      radius * 1.3,
      radius * 1.1,
    )
    return tier(envelope, floor, box / 5, (box + 1) / 5)
  })

const paired: Design = (envelope) => {
  const { frame, radius } = envelope
  const slab = (side: number): Ring =>
    rectangle(frame, [side * radius * 0.14, side * radius * 0.3], radius * 1.3, radius * 0.6)
  return [tier(envelope, slab(1), 0, 1), tier(envelope, slab(-1), 0, 0.8)]
}

const wedge: Design = ({ frame, radius, base, height }) => [
  [
    rectangle(frame, [0, 0], radius * 1.55, radius * 1.1),
    roofed('skillion', height - 12, 12, base),
  ],
]

const DESIGNS = [twisted, setBack, sail, round, stacked, paired, wedge, round, paired, setBack]

function buildTower(site: TownSite, plot: Ring, rank: number): boolean {
  const podium = inset(plot, PODIUM.inset)
  if (!podium) return false
  const centre = centroid(podium)
  const radius = Math.min(distanceToLine(closed(podium), centre), RADIUS_M.most)
  if (radius < RADIUS_M.least) return false

  const base = site.random.within(PODIUM.height)
  const frame = frameAt(centre, oblongOf(podium).forward)
  const tower = at(DESIGNS, rank)({ frame, radius, base, height: at(HEIGHTS_M, rank) })
  const tags = {
    building: 'office',
    name: NAMES[rank],
    ...clad(rank % 3 === 2 ? 'stone' : 'glass'),
  }
  if (!buildParts(site, podium, tags, [[podium, flat(base)], ...tower])) return false
  site.addArea([plot], { landuse: 'commercial' })
  plantRow(site, closed(plot))
  return true
}

/** Towers that rise towards one peak, with lower offices on the plots that are left. */
export function buildTowers(site: TownSite, plots: Ring[]): void {
  const built: PlanePoint[] = []
  for (const plot of sortedBy(plots, (ring) => distance(centroid(ring), SKYLINE_PEAK))) {
    const centre = centroid(plot)
    const isWanted =
      built.length < HEIGHTS_M.length &&
      built.every((other) => distance(other, centre) > LEAST_GAP_M)
    if (isWanted && buildTower(site, plot, built.length)) built.push(centre)
    else buildOffices(site, plot)
  }
}

const OFFICE = { width: [24, 44], depth: 16, height: [15, 34] } as const
const YARD_PER_TREE_M2 = 300

/** A modern block of flat roofs that step up and down. */
export function buildOffices(site: TownSite, plot: Ring): void {
  site.addArea([plot], { landuse: 'commercial' })
  for (const lot of lotsAround(site.random, plot, OFFICE.width, OFFICE.depth)) {
    const footprint = claimLot(site, lot, OFFICE.depth)
    if (!footprint) continue
    site.addArea([footprint], { building: 'office', ...flat(site.random.within(OFFICE.height)) })
  }
  plantScattered(site, plot, YARD_PER_TREE_M2, TREE_HEIGHTS.street)
}
