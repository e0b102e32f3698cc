import { nearestStation, stationsAlong, type Polyline } from '@/lib/geometry/line'
import { at, lowest, steps } from '@/lib/geometry/lists'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { closed, type Ring } from '@/lib/geometry/polygon'
import { flat, type TownBuildingPart } from './buildings'
import { alongside, band, circle, curveThrough, rectangle } from './drafting/figures'
import { frameAt, heading, shifted, turned, type LocalFrame } from './drafting/frame'
import { box, drawModel, hall, roundTower, type Model } from './landmarks/model'
import { LIGHTHOUSE, type Waters } from './layout/water'
import type { FootprintSize, TownSite } from './site'

const SIDES = [1, -1]

/** A gantry on four legs. Its boom reaches out to the right, over the ship. */
const CRANE: Model = {
  size: [14, 16],
  tags: { building: 'crane', man_made: 'crane' },
  parts: (frame) => [
    ...SIDES.flatMap((x): TownBuildingPart[] => [
      ...SIDES.map((y) => box(frame, { at: [x * 6, y * 7], size: [1.6, 1.6], top: 33 })),
      box(frame, { at: [x * 6, 0], size: [1.4, 15], base: 13, top: 14.6 }),
      box(frame, { at: [0, x * 7], size: [13, 1.4], base: 31, top: 33 }),
    ]),
    box(frame, { at: [0, -10], size: [3.4, 52], base: 33, top: 35.5 }),
    box(frame, { at: [0, 8], size: [7, 9], base: 35.5, top: 40 }),
    box(frame, { at: [0, -7], size: [1.6, 1.6], base: 35.5, top: 50 }),
  ],
}

const SILO: Model = {
  size: [66, 22],
  tags: { building: 'silo', man_made: 'silo', name: 'Hamnsilon' },
  parts: (frame) => [
    ...steps(-27, 14, 10).flatMap((x) =>
      SIDES.map((side): TownBuildingPart => [circle(frame, [x, side * 5], 5.4), flat(36)]),
    ),
    hall(frame, { at: [-5, 0], size: [50, 6], eaves: 40, slope: 0.6 }),
    box(frame, { at: [24, 0], size: [14, 18], top: 54 }),
  ],
}

const LIGHTHOUSE_TOWER: Model = {
  size: [12, 12],
  tags: { building: 'lighthouse', man_made: 'lighthouse', name: 'Vinde fyr' },
  parts: (frame) => [
    [circle(frame, [0, 0], 5.5), flat(5)],
    [circle(frame, [0, 0], 3.8), flat(16, 5)],
    [circle(frame, [0, 0], 3.2), flat(27, 16)],
    [circle(frame, [0, 0], 4.6), flat(28, 27)],
    roundTower(frame, 'cone', { at: [0, 0], width: 4.6, base: 28, eaves: 32, top: 36 }),
  ],
}

/** One side of a hull from stern to bow, in shares of half its length and half its beam. */
// prettier-ignore
const SHEER = [[-1, 0.75], [-0.88, 1], [0.5, 1], [0.8, 0.62]] as const

function hull(frame: LocalFrame, [length, beam]: FootprintSize): Ring {
  const side = (sign: number): Ring =>
    SHEER.map(([along, out]) => frame((along * length) / 2, (sign * out * beam) / 2))
  return [...side(-1), frame(length / 2, 0), ...side(1).reverse()]
}

function cabins([footprint, volume]: TownBuildingPart): TownBuildingPart {
  return [footprint, { ...volume, window: 'yes' }]
}

function ship(
  size: FootprintSize,
  deck: number,
  above: (frame: LocalFrame) => TownBuildingPart[],
): Model {
  return {
    size,
    tags: { building: 'ship' },
    parts: (frame) => [[hull(frame, size), flat(deck)], ...above(frame)],
  }
}

const FERRY = ship([140, 24], 9, (frame) => [
  cabins(box(frame, { at: [-10, 0], size: [98, 22], base: 9, top: 17 })),
  cabins(box(frame, { at: [-6, 0], size: [78, 18], base: 17, top: 23 })),
  cabins(box(frame, { at: [27, 0], size: [8, 23], base: 23, top: 26 })),
  box(frame, { at: [-28, 0], size: [11, 6], base: 23, top: 34 }),
])

const FREIGHTER = ship([128, 21], 6, (frame) => [
  cabins(box(frame, { at: [-49, 0], size: [12, 18], base: 6, top: 22 })),
  box(frame, { at: [-58, 0], size: [4, 5], base: 6, top: 25 }),
  ...steps(-34, 33, 13.2).map((x, bay) =>
    box(frame, { at: [x, 0], size: [12.2, 17], base: 6, top: 11.2 + ((bay * 2) % 3) * 2.6 }),
  ),
])

const COASTER = ship([78, 13], 4, (frame) => [
  cabins(box(frame, { at: [-28, 0], size: [10, 11], base: 4, top: 13 })),
  box(frame, { at: [-31, 0], size: [3, 3], base: 13, top: 17 }),
  ...[-10, 12].map((x) => box(frame, { at: [x, 0], size: [19, 9], base: 4, top: 5.5 })),
])

const TALL_SHIP = ship([62, 10], 3.5, (frame) =>
  [-17, 0, 16].flatMap((x) => [
    box(frame, { at: [x, 0], size: [0.9, 0.9], base: 3.5, top: 34 }),
    ...[13, 20, 27].map((base) =>
      box(frame, { at: [x, 0], size: [0.7, 13 - base / 4], base, top: base + 0.8 }),
    ),
  ]),
)

const STEAMER = ship([32, 7], 2, (frame) => [
  cabins(box(frame, { at: [-2, 0], size: [19, 5.5], base: 2, top: 5 })),
  box(frame, { at: [0, 0], size: [2, 2], base: 5, top: 9 }),
])

const BOAT = ship([10, 3.4], 1.2, (frame) => [
  box(frame, { at: [-0.5, 0], size: [3.6, 2.2], base: 1.2, top: 2.4 }),
])

/** Things that line up with the stretch of shore nearest to a point. */
type Berths = [model: Model, near: PlanePoint][]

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
] satisfies { model: Model; point: PlanePoint; degrees: number }[]

// prettier-ignore
const BREAKWATERS: Polyline[] = [
  [[612, -684], [700, -690], [785, -655], [842, -606]],
  [[1150, -266], [1135, -360], [1060, -440]],
]
const BREAKWATER_M = 10
// prettier-ignore
const JETTIES: Polyline[] = [
  [[592, -732], [700, -742]], [[552, -775], [680, -787]], [[547, -822], [660, -833]],
  [[580, -505], [660, -487]],
]
const JETTY = { width: 3.5, berth: 5.2, occupied: 0.7 }
const GAP_M = 3

/** A frame on the shore with the land on its left. */
function shoreFrame({ shores }: Waters, near: PlanePoint): LocalFrame {
  const stations = shores.map((shore) => nearestStation(closed(shore), near))
  const { point, forward } = lowest(stations, (station) => distance(station.point, near))
  return turned(frameAt(point, forward), 180)
}

function launch(site: TownSite, frame: LocalFrame, { size, tags, parts }: Model): void {
  if (site.isOpenWater(rectangle(frame, [0, 0], ...size))) drawModel(site, tags, parts(frame))
}

function buildMarina(site: TownSite): void {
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

function buildBreakwaters(site: TownSite): void {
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
export function buildHarbour(site: TownSite, waters: Waters): void {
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
