import type { Line } from '@/lib/city/geometry/line'
import { overlay } from '@/lib/city/geometry/overlay'
import { distance, type Point } from '@/lib/city/geometry/point'
import type { Polygon } from '@/lib/city/geometry/polygon'
import type { Ring } from '@/lib/city/geometry/ring'
import { blob } from '@/lib/city/town/drafting/blob'
import { alongside, curveThrough } from '@/lib/city/town/drafting/curve'
import { circle } from '@/lib/city/town/drafting/figures'
import { frameAt } from '@/lib/city/town/drafting/frame'
import { MAP_BOX, marginOf, PLAN_GRID_M } from '@/lib/city/town/map-box'
import type { Warp } from '@/lib/city/town/random'
import type { Site } from '@/lib/city/town/site'
import { BAY, ISLAND, LIGHTHOUSE, OUTFLOW, RIVER, RIVER_NAME, SKERRIES } from './water-plan'

export interface Waters {
  /** The outlines of the river and bay, and of the islands in them. */
  shores: Ring[]
  /** The line of the street along each bank, running downstream. */
  quays: Line[]
}

const LIGHTHOUSE_ROCK_M = 15
const BANK_STEP_M = 22
const QUAY_FROM_BANK_M = 13
/** How far along the river each planned width makes itself felt. */
const WIDTH_BLEND_M = 85

function halfWidthAt(point: Point): number {
  let [sum, total] = [0, 0]
  for (const [x, y, width] of RIVER) {
    const weight = Math.exp(-((distance(point, [x, y]) / WIDTH_BLEND_M) ** 2))
    sum += weight * width
    total += weight
  }
  return sum / total / 2
}

/** Draws the river, its island and the bay. */
export function layWater(site: Site, vary: Warp): Waters {
  const course = curveThrough(
    RIVER.map(([x, y]) => vary([x, y])),
    BANK_STEP_M,
  )
  const bank = (side: number, inland = 0): Line =>
    alongside(course, (point) => side * (halfWidthAt(point) + inland))
  const river = [...bank(-1), ...bank(1).reverse()]
  const island = curveThrough(ISLAND.map(vary), BANK_STEP_M).slice(1)
  const skerries = SKERRIES.map(([x, y, radius]) =>
    blob(site.random, frameAt([x, y], [1, 0]), radius),
  )
  const lighthouseRock = circle(frameAt(LIGHTHOUSE, [1, 0]), [0, 0], LIGHTHOUSE_ROCK_M)

  const sea = overlay('union', [[river]], [[BAY]], PLAN_GRID_M)
  const flooded = overlay('intersection', sea, [[MAP_BOX]], PLAN_GRID_M)
  const islands = [island, lighthouseRock, ...skerries].map((ring): Polygon => [ring])
  const areas = overlay('difference', flooded, islands, PLAN_GRID_M)
  for (const area of areas) site.addWater(area, { water: 'river', name: RIVER_NAME })

  const flow = [...course.filter((point) => marginOf(point) > 0), ...OUTFLOW]
  site.addLine(flow, { waterway: 'river', name: RIVER_NAME })

  const quays = [bank(1, QUAY_FROM_BANK_M), bank(-1, QUAY_FROM_BANK_M)]
  return { shores: areas.flat(), quays }
}
