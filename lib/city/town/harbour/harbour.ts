import type { Line } from '@/lib/city/geometry/line'
import { distance, type Point } from '@/lib/city/geometry/point'
import { closed } from '@/lib/city/geometry/ring'
import { nearestStation, stationsAlong } from '@/lib/city/geometry/stations'
import { at, lowest } from '@/lib/city/lists'
import { alongside, curveThrough } from '@/lib/city/town/drafting/curve'
import { band, rectangle } from '@/lib/city/town/drafting/figures'
import { frameAt, heading, shifted, turned, type Frame } from '@/lib/city/town/drafting/frame'
import { drawModel, type Model } from '@/lib/city/town/landmarks/model'
import type { Waters } from '@/lib/city/town/layout/water'
import { LIGHTHOUSE } from '@/lib/city/town/layout/water-plan'
import type { Site } from '@/lib/city/town/site'
import { CRANE, LIGHTHOUSE_TOWER, SILO } from './equipment'
import { BOAT, COASTER, FERRY, FREIGHTER, STEAMER, TALL_SHIP } from './ships'

/** Things that line up with the stretch of shore nearest to a point. */
type Berths = [model: Model, near: Point][]

// prettier-ignore
const MOORED: Berths = [
  [FERRY, [745, -268]], [FREIGHTER, [998, -218]], [COASTER, [836, -250]], [COASTER, [540, -576]],
  [STEAMER, [500, -424]], [TALL_SHIP, [670, -200]],
  [STEAMER, [110, -205]], [STEAMER, [60, -215]], [STEAMER, [170, -190]], [STEAMER, [350, -230]],
  [STEAMER, [-290, -130]], [STEAMER, [-560, 50]],
]

// prettier-ignore
const ASHORE: Berths = [
  [CRANE, [992, -180]], [CRANE, [997, -215]], [CRANE, [1002, -255]], [CRANE, [900, -200]],
  [CRANE, [907, -265]], [CRANE, [520, -579]], [CRANE, [560, -568]], [SILO, [832, -215]],
]

const UNDER_WAY = [
  { model: COASTER, point: [880, -430], degrees: 155 },
  { model: FREIGHTER, point: [1090, -570], degrees: 160 },
  { model: TALL_SHIP, point: [730, -480], degrees: -35 },
  { model: STEAMER, point: [640, -330], degrees: -40 },
  { model: BOAT, point: [760, -760], degrees: 20 },
  { model: BOAT, point: [820, -800], degrees: -60 },
] satisfies { model: Model; point: Point; degrees: number }[]

// prettier-ignore
const BREAKWATERS: Line[] = [
  [[612, -684], [700, -690], [785, -655], [842, -606]],
  [[1150, -266], [1135, -360], [1060, -440]],
]
const BREAKWATER_M = 10
// prettier-ignore
const JETTIES: Line[] = [
  [[592, -732], [700, -742]], [[552, -775], [680, -787]], [[547, -822], [660, -833]],
  [[580, -505], [660, -487]],
]
const JETTY = { width: 3.5, berth: 5.2, occupied: 0.7 }
const GAP_M = 3

/** A frame on the shore with the land on its left. */
function shoreFrame({ shores }: Waters, near: Point): Frame {
  const stations = shores.map((shore) => nearestStation(closed(shore), near))
  const { point, forward } = lowest(stations, (station) => distance(station.point, near))
  return turned(frameAt(point, forward), 180)
}

function launch(site: Site, frame: Frame, { size, tags, parts }: Model): void {
  if (site.isOpenWater(rectangle(frame, [0, 0], ...size))) drawModel(site, tags, parts(frame))
}

function buildMarina(site: Site): void {
  for (const jetty of JETTIES) {
    const deck = band([at(jetty, 0), at(jetty, -1)], JETTY.width)
    site.addArea([deck], { man_made: 'pier' })
    site.take(deck)
    for (const { point, forward } of stationsAlong(jetty, JETTY.berth)) {
      for (const degrees of [90, -90]) {
        const berth = shifted(turned(frameAt(point, forward), degrees), [
          BOAT.size[0] / 2 + GAP_M,
          0,
        ])
        if (site.random.chance(JETTY.occupied)) launch(site, berth, BOAT)
      }
    }
  }
}

function buildBreakwaters(site: Site): void {
  for (const controls of BREAKWATERS) {
    const line = curveThrough(controls, 2 * BREAKWATER_M)
    const outline = [
      ...alongside(line, -BREAKWATER_M / 2),
      ...alongside(line, BREAKWATER_M / 2).reverse(),
    ]
    site.addArea([outline], { man_made: 'breakwater' })
    site.takeLine(line, BREAKWATER_M)
  }
  drawModel(site, LIGHTHOUSE_TOWER.tags, LIGHTHOUSE_TOWER.parts(frameAt(LIGHTHOUSE, [1, 0])))
}

/** Everything on and beside the water. It comes before the sheds, which fill in around it. */
export function buildHarbour(site: Site, waters: Waters): void {
  buildBreakwaters(site)
  buildMarina(site)
  for (const [model, near] of MOORED) {
    launch(site, shifted(shoreFrame(waters, near), [0, -model.size[1] / 2 - GAP_M]), model)
  }
  for (const { model, point, degrees } of UNDER_WAY) {
    launch(site, frameAt(point, heading(degrees)), model)
  }
  for (const [{ size, tags, parts }, near] of ASHORE) {
    const frame = shifted(shoreFrame(waters, near), [0, size[1] / 2 + GAP_M])
    if (site.claim(rectangle(frame, [0, 0], ...size))) drawModel(site, tags, parts(frame))
  }
}
