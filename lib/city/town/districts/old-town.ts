import { build, chosenFor, clad, pitched, STOREY_M } from '@/lib/city/town/buildings'
import { inset } from '@/lib/city/town/drafting/inset'
import { plantScattered, TREE_HEIGHTS } from '@/lib/city/town/greenery'
import { OLD_TOWN } from '@/lib/city/town/layout/district-plan'
import type { TownSite } from '@/lib/city/town/site'
import { distance } from '@/lib/geometry/point'
import { centroid, isConvex, type Ring } from '@/lib/geometry/polygon'
import { claimLot, footprintOf, lotsAround, wingOf, type Lot } from './frontage'

const HOUSE = { width: [6.5, 12], depth: [10, 12.5], slope: [0.9, 1.2] } as const
const CORNER_DEPTH_M = 11
/** Merchants built tall round the market, and craftsmen low by the walls. */
const STOREYS = { atMarket: 3.5, atWalls: 2.1, spread: 0.5, reach: 330 }
/** Wider houses turn their eaves to the street. */
const WIDEST_GABLE_M = 11
const WING = { chance: 0.2, width: 5.5, length: [5, 11], eaves: [3, 5.5], slope: 0.9 } as const
const YARD = { inset: 14, perTree: 150 }
const LIMEWASH = ['#e0b866', '#d9906a', '#e6dcc3', '#c9745a', '#a9bcae', '#e8cf9a', '#aebccb']

function buildHouse(site: TownSite, lot: Lot, storeys: number): void {
  const { random } = site
  const depth = lot.isCorner ? CORNER_DEPTH_M : random.within(HOUSE.depth)
  const footprint = claimLot(site, lot, depth)
  if (!footprint) return
  const eaves = (storeys + random.spread(STOREYS.spread)) * STOREY_M
  const gableFirst = distance(...lot.front) < WIDEST_GABLE_M
  const roof = pitched(footprint, eaves, { slope: random.within(HOUSE.slope), gableFirst })
  const walls = clad('plaster', chosenFor(footprint, LIMEWASH))
  const shopfront = lot.isCorner ? 'yes' : chosenFor(footprint, ['yes', 'no'], 1)
  site.addArea([footprint], { building: 'house', shopfront, ...walls, ...roof })
}

/** A low workshop or stable that runs back into the courtyard. */
function buildWing(site: TownSite, lot: Lot): void {
  const { random } = site
  const [, start] = HOUSE.depth
  const wing = footprintOf(wingOf(lot, WING.width), start, start + random.within(WING.length))
  const roof = pitched(wing, random.within(WING.eaves), { slope: WING.slope, gableFirst: true })
  if (isConvex([wing])) build(site, wing, { building: 'yes', ...roof })
}

/** Narrow gabled houses, wall to wall round a cluttered courtyard. */
export function buildOldTown(site: TownSite, plot: Ring): void {
  const remoteness = Math.min(1, distance(centroid(plot), OLD_TOWN.anchor) / STOREYS.reach)
  const storeys = STOREYS.atMarket + (STOREYS.atWalls - STOREYS.atMarket) * remoteness
  const lots = lotsAround(site.random, plot, HOUSE.width, CORNER_DEPTH_M)

  site.addArea([plot], { landuse: 'commercial' })
  for (const lot of lots.filter(({ isCorner }) => isCorner)) buildHouse(site, lot, storeys)
  for (const lot of lots.filter(({ isCorner }) => !isCorner)) buildHouse(site, lot, storeys)
  for (const lot of lots) if (site.random.chance(WING.chance)) buildWing(site, lot)

  const yard = inset(plot, YARD.inset)
  if (!yard) return
  site.addArea([yard], { leisure: 'garden', access: 'private' })
  plantScattered(site, yard, YARD.perTree, TREE_HEIGHTS.street)
}
