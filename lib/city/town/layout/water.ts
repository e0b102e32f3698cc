import { alongside, blob, circle, curveThrough } from '@/lib/city/town/drafting/figures'
import { frameAt } from '@/lib/city/town/drafting/frame'
import { MAP_BOX, marginOf, PLAN_GRID_M } from '@/lib/city/town/map-box'
import type { PointDistortion } from '@/lib/city/town/random'
import type { TownSite } from '@/lib/city/town/site'
import type { Polyline } from '@/lib/geometry/line'
import { overlay } from '@/lib/geometry/overlay'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import type { Polygon, Ring } from '@/lib/geometry/polygon'

const RIVER_NAME = 'Vindeån'

// prettier-ignore
export const RIVER: [x: number, y: number, width: number][] = [
  [-1300, 520, 40], [-1120, 540, 44], [-975, 430, 52], [-930, 240, 46], [-810, 85, 58],
  [-630, 90, 70], [-480, 75, 56], [-370, -20, 60], [-315, -165, 66], [-195, -280, 100],
  [-20, -325, 220], [150, -290, 175], [290, -205, 88], [430, -180, 84], [560, -240, 125],
  [690, -370, 200],
]

/** Where the current goes on from the river's mouth. */
// prettier-ignore
const OUTFLOW: Polyline = [[850, -450], [1030, -540], [1195, -620]]

// prettier-ignore
const ISLAND: Polyline = [
  [-165, -292], [-100, -345], [10, -374], [105, -350], [190, -268], [120, -262], [20, -266],
  [-80, -270], [-165, -292],
]

/** The coast: first the western docks, then the open shore, then the eastern basins. */
// prettier-ignore
const BAY: Ring = [
  [560, -250], [540, -330], [556, -410], [440, -440], [452, -490], [568, -462], [590, -560],
  [478, -590], [490, -640], [602, -612], [618, -690], [600, -730], [570, -752], [548, -790],
  [552, -832], [530, -868], [490, -920], [1250, -920], [1250, -270], [1170, -262], [1120, -280],
  [1075, -292], [1050, -120], [985, -130], [1010, -302], [915, -316], [890, -144], [822, -154],
  [847, -326], [760, -338], [738, -190], [620, -200],
]

// prettier-ignore
const SKERRIES: [x: number, y: number, radius: number][] = [
  [1060, -790, 74], [925, -850, 32], [1150, -705, 22],
]

export const LIGHTHOUSE: PlanePoint = [850, -600]

export interface Waters {
  /** The outlines of the river and bay, and of the islands in them. */
  shores: Ring[]
  /** The line of the street along each bank, running downstream. */
  quays: Polyline[]
}

const LIGHTHOUSE_ROCK_M = 15
const BANK_STEP_M = 22
const QUAY_FROM_BANK_M = 13
/** How far along the river each planned width makes itself felt. */
const WIDTH_BLEND_M = 85

function halfWidthAt(point: PlanePoint): number {
  let [sum, total] = [0, 0]
  for (const [x, y, width] of RIVER) {
    const weight = Math.exp(-((distance(point, [x, y]) / WIDTH_BLEND_M) ** 2))
    sum += weight * width
    total += weight
  }
  return sum / total / 2
}

/** Draws the river, its island and the bay. */
export function layWater(site: TownSite, vary: PointDistortion): Waters {
  const course = curveThrough(
    RIVER.map(([x, y]) => vary([x, y])),
    BANK_STEP_M,
  )
  const bank = (side: number, inland = 0): Polyline =>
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
