import { closed, type Ring } from '@/lib/city/geometry/ring'
import { stationsAlong } from '@/lib/city/geometry/stations'
import { build, flat, pitched } from '@/lib/city/town/buildings'
import { buildOffices } from '@/lib/city/town/districts/offices'
import { circle, rectangle } from '@/lib/city/town/drafting/figures'
import { frameAt, heading, shifted, type Frame } from '@/lib/city/town/drafting/frame'
import {
  plantGreen,
  plantGroves,
  plantRow,
  plantTree,
  TREE_HEIGHTS,
} from '@/lib/city/town/greenery'
import type { District } from '@/lib/city/town/layout/district-plan'
import { fits, latticeOver } from '@/lib/city/town/placing'
import type { Site } from '@/lib/city/town/site'
import { CATHEDRAL, parishChurch } from './churches'
import { CASTLE, CONCERT_HALL, STATION_HOUSE, TOWN_HALL } from './civic'
import { raise } from './model'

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

export function frameOf({ anchor, degrees }: District): Frame {
  return frameAt(anchor, heading(degrees))
}

export function paveSquare(site: Site, plot: Ring, name?: string): void {
  site.addArea([plot], { highway: 'pedestrian', area: 'yes', lit: 'yes', name })
  for (const { point } of stationsAlong(closed(plot), LAMP_SPACING_M)) {
    site.addPoint(point, { highway: 'street_lamp' })
  }
}

export function buildMarket(site: Site, plot: Ring, district: District): void {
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

export function buildCathedralClose(site: Site, plot: Ring, district: District): void {
  raise(site, plot, frameOf(district), CATHEDRAL)
  plantGreen(site, plot)
}

export function buildCastleGrounds(site: Site, plot: Ring, district: District): void {
  raise(site, plot, frameOf(district), CASTLE)
  plantGreen(site, plot)
  plantGroves(site, plot)
}

export function buildStationSquare(site: Site, plot: Ring, district: District): void {
  paveSquare(site, plot, 'Stationstorget')
  raise(site, plot, shifted(frameOf(district), [0, STATION_HOUSE_NORTH_M]), STATION_HOUSE)
  plantRow(site, closed(plot), 3)
}

export function buildWaterfront(site: Site, plot: Ring, district: District): void {
  const hall = raise(site, plot, frameOf(district), CONCERT_HALL)
  if (hall) site.take(rectangle(hall, [0, 0], ...FORECOURT_M))
  buildOffices(site, plot)
  paveSquare(site, plot, 'Hamntorget')
}

export function buildCemetery(site: Site, plot: Ring, district: District): void {
  site.addArea([plot], { landuse: 'cemetery', name: district.name })
  raise(site, plot, frameOf(district), parishChurch('Norra kyrkan', 46))
  const { along, across } = GRAVE_TREES
  for (const frame of latticeOver(plot, heading(district.degrees), along, across)) {
    if (fits(site, plot, circle(frame, [0, 0], 3)))
      plantTree(site, frame(0, 0), TREE_HEIGHTS.street)
  }
}
