import { build, flat, pitched, type TownBuildingPart } from '@/lib/city/town/buildings'
import { buildOffices } from '@/lib/city/town/districts/towers'
import { circle, rectangle } from '@/lib/city/town/drafting/figures'
import { frameAt, heading, shifted, type LocalFrame } from '@/lib/city/town/drafting/frame'
import {
  plantGreen,
  plantGroves,
  plantRow,
  plantTree,
  TREE_HEIGHTS,
} from '@/lib/city/town/greenery'
import type { District } from '@/lib/city/town/layout/district-plan'
import { fits, latticeOver, type TownSite } from '@/lib/city/town/site'
import { stationsAlong } from '@/lib/geometry/line'
import { times } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import { closed, type Ring } from '@/lib/geometry/polygon'
import { CASTLE, CATHEDRAL, CONCERT_HALL, parishChurch, STATION_HOUSE, TOWN_HALL } from './civic'
import { box, raise, type Model } from './model'

const LAMP_SPACING_M = 16
const STALL = { length: 6, width: 3.5, eaves: 2.4, slope: 0.7, chance: 0.75 }
const STALL_ROWS = { size: [18, 32], spacing: [9, 8] } as const
const FOUNTAIN = { radius: 4, height: 1.5 }
/** Metres from the middle of the square. */
const MARKET = {
  townHall: 28,
  fountain: -12,
  stalls: [
    [-26, -16],
    [26, -16],
  ],
} as const
const FORECOURT_M = [220, 130] as const
const STATION_HOUSE_NORTH_M = 14
const GRAVE_TREES = { along: 12, across: 26 }

function frameOf({ anchor, degrees }: District): LocalFrame {
  return frameAt(anchor, heading(degrees))
}

export function paveSquare(site: TownSite, plot: Ring, name?: string): void {
  site.addArea([plot], { highway: 'pedestrian', area: 'yes', lit: 'yes', name })
  for (const { point } of stationsAlong(closed(plot), LAMP_SPACING_M)) {
    site.addPoint(point, { highway: 'street_lamp' })
  }
}

export function buildMarket(site: TownSite, plot: Ring, district: District): void {
  const frame = frameOf(district)
  paveSquare(site, plot, district.name)
  raise(site, plot, shifted(frame, [0, MARKET.townHall]), TOWN_HALL)
  build(site, circle(frame, [0, MARKET.fountain], FOUNTAIN.radius), {
    building: 'roof',
    amenity: 'fountain',
    ...flat(FOUNTAIN.height),
  })

  const rows = MARKET.stalls.map(([x, y]) => rectangle(frame, [x, y], ...STALL_ROWS.size))
  for (const place of rows.flatMap((row) =>
    latticeOver(row, heading(district.degrees), ...STALL_ROWS.spacing),
  )) {
    const stall = rectangle(place, [0, 0], STALL.length, STALL.width)
    if (!site.random.chance(STALL.chance) || !fits(site, plot, stall)) continue
    build(site, stall, { building: 'kiosk', ...pitched(stall, STALL.eaves, STALL) })
  }
}

export function buildCathedralClose(site: TownSite, plot: Ring, district: District): void {
  raise(site, plot, frameOf(district), CATHEDRAL)
  plantGreen(site, plot)
}

export function buildCastleGrounds(site: TownSite, plot: Ring, district: District): void {
  raise(site, plot, frameOf(district), CASTLE)
  plantGreen(site, plot)
  plantGroves(site, plot)
}

export function buildStationSquare(site: TownSite, plot: Ring, district: District): void {
  paveSquare(site, plot, 'Stationstorget')
  raise(site, plot, shifted(frameOf(district), [0, STATION_HOUSE_NORTH_M]), STATION_HOUSE)
  plantRow(site, closed(plot), 3)
}

export function buildWaterfront(site: TownSite, plot: Ring, district: District): void {
  const hall = raise(site, plot, frameOf(district), CONCERT_HALL)
  if (hall) site.take(rectangle(hall, [0, 0], ...FORECOURT_M))
  buildOffices(site, plot)
  paveSquare(site, plot, 'Hamntorget')
}

export function buildCemetery(site: TownSite, plot: Ring, district: District): void {
  site.addArea([plot], { landuse: 'cemetery', name: district.name })
  raise(site, plot, frameOf(district), parishChurch('Norra kyrkan', 46))
  const { along, across } = GRAVE_TREES
  for (const frame of latticeOver(plot, heading(district.degrees), along, across)) {
    if (fits(site, plot, circle(frame, [0, 0], 3)))
      plantTree(site, frame(0, 0), TREE_HEIGHTS.street)
  }
}

const PITCH_M = [100, 62] as const
/** Half the length and width of the opening inside the stands. */
const BOWL_M = [61, 42] as const
const SEGMENTS = 28
/** Below 1, the oval swells towards a rectangle. */
const ROUNDNESS = 0.55
const TIERS = [
  { from: 0, to: 5, top: 3 },
  { from: 5, to: 10, top: 7 },
  { from: 10, to: 15, top: 12 },
  { from: 15, to: 19, top: 21 },
]
const CANOPY = { from: 7, to: 21, base: 21, top: 22.5 }
const MAST = { at: [62, 45], top: 42 } as const

function rim(frame: LocalFrame, segment: number, out: number): PlanePoint {
  const swell = (share: number): number => Math.sign(share) * Math.abs(share) ** ROUNDNESS
  const [x, y] = heading(((segment + 0.5) * 360) / SEGMENTS)
  return frame(swell(x) * (BOWL_M[0] + out), swell(y) * (BOWL_M[1] + out))
}

function stand(
  frame: LocalFrame,
  segment: number,
  { from, to }: { from: number; to: number },
): Ring {
  const next = (segment + 1) % SEGMENTS
  return [
    rim(frame, segment, from),
    rim(frame, segment, to),
    rim(frame, next, to),
    rim(frame, next, from),
  ]
}

const STADIUM: Model = {
  size: [164, 126],
  tags: { building: 'stadium', name: 'Vindevallen' },
  parts: (frame) => [
    ...times(SEGMENTS, (segment): TownBuildingPart[] => [
      ...TIERS.map((tier): TownBuildingPart => [stand(frame, segment, tier), flat(tier.top)]),
      [stand(frame, segment, CANOPY), flat(CANOPY.top, CANOPY.base)],
    ]).flat(),
    ...[1, -1].flatMap((x) =>
      [1, -1].flatMap((y) => {
        const at: PlanePoint = [x * MAST.at[0], y * MAST.at[1]]
        return [
          box(frame, { at, size: [1.5, 1.5], top: MAST.top }),
          box(frame, { at, size: [5, 2], base: MAST.top, top: MAST.top + 4 }),
        ]
      }),
    ),
  ],
}

export function buildStadium(site: TownSite, plot: Ring, district: District): void {
  const frame = raise(site, plot, frameOf(district), STADIUM)
  if (frame) site.take(rectangle(frame, [0, 0], ...STADIUM.size))
  plantGreen(site, plot)
  plantGroves(site, plot)
  if (!frame) return
  site.addArea([rectangle(frame, [0, 0], ...PITCH_M)], {
    leisure: 'pitch',
    sport: 'soccer',
    lit: 'yes',
  })
}
