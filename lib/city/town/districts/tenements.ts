import { build, chosenFor, flat, pitched, roofed, STOREY_M } from '@/lib/city/town/buildings'
import { band } from '@/lib/city/town/drafting/figures'
import { inset } from '@/lib/city/town/drafting/inset'
import { plantGreen, plantScattered, TREE_HEIGHTS } from '@/lib/city/town/greenery'
import type { TownSite } from '@/lib/city/town/site'
import { distance } from '@/lib/geometry/point'
import { centroid, edges, isConvex, ringArea, thickness, type Ring } from '@/lib/geometry/polygon'
import { claimLot, footprintOf, lotsAround, wingOf, type Lot } from './frontage'

/** The wedges left where grids meet are planted instead. */
const THINNEST_PLOT_M = 13
const DEPTH_M = 12.5
const HOUSE = { width: [15, 27], slope: [0.55, 0.8], cornerRise: 7 } as const
/** The cornice line drops with the distance from the middle of town. */
const STOREYS = { central: 5.2, outlying: 3.3, near: 450, far: 900, spread: 0.7 }
const WING = { chance: 0.4, width: 8, length: [8, 17], storeysLower: 1.3, slope: 0.5 } as const
const CHANCE = { onePiece: 0.14, flatInfill: 0.08, cornerTurret: 0.2 }
const YARD = { perTree: 190, smallest: 250, border: 3 }

function storeysAt(plot: Ring): number {
  const { central, outlying, near, far } = STOREYS
  const remoteness = (distance(centroid(plot), [0, 0]) - near) / (far - near)
  return central + (outlying - central) * Math.min(Math.max(remoteness, 0), 1)
}

/** A whole block raised by one builder: a single ring round its courtyard. */
function buildOnePiece(site: TownSite, plot: Ring, storeys: number): boolean {
  const courtyard = inset(plot, DEPTH_M)
  if (!courtyard || ringArea(courtyard) < YARD.smallest) return false
  if (!isConvex([plot]) || !site.isFree(plot)) return false

  for (const side of edges(inset(plot, DEPTH_M / 2) ?? plot)) site.take(band(side, DEPTH_M))
  const levels = Math.ceil(storeys)
  site.addArea([plot, courtyard.toReversed()], {
    building: 'apartments',
    'building:levels': levels,
  })
  return true
}

function buildHouse(site: TownSite, lot: Lot, storeys: number): void {
  const { random } = site
  const footprint = claimLot(site, lot, DEPTH_M)
  if (!footprint) return
  const eaves = (storeys + random.spread(STOREYS.spread)) * STOREY_M
  const shape = lot.isCorner ? 'hipped' : 'gabled'

  let volume = pitched(footprint, eaves, { shape, slope: random.within(HOUSE.slope) })
  if (random.chance(CHANCE.flatInfill)) volume = flat(eaves + STOREY_M)
  if (lot.isCorner && random.chance(CHANCE.cornerTurret)) {
    volume = roofed('pyramidal', eaves + STOREY_M, HOUSE.cornerRise)
  }
  const shopfront = lot.isCorner ? 'yes' : chosenFor(footprint, ['yes', 'no', 'no'])
  site.addArea([footprint], { building: 'apartments', shopfront, ...volume })
}

function buildWing(site: TownSite, lot: Lot, storeys: number): void {
  const end = DEPTH_M + site.random.within(WING.length)
  const wing = footprintOf(wingOf(lot, WING.width), DEPTH_M, end)
  const eaves = (storeys - WING.storeysLower) * STOREY_M
  const roof = pitched(wing, eaves, { slope: WING.slope, gableFirst: true })
  if (isConvex([wing])) build(site, wing, { building: 'apartments', ...roof })
}

/** A nineteenth-century perimeter block with a green courtyard. */
export function buildTenements(site: TownSite, plot: Ring): void {
  const { random } = site
  if (thickness([plot]) < THINNEST_PLOT_M) return plantGreen(site, plot)
  const storeys = storeysAt(plot) + random.spread(0.5)
  site.addArea([plot], { landuse: 'residential' })

  if (!(random.chance(CHANCE.onePiece) && buildOnePiece(site, plot, storeys))) {
    const lots = lotsAround(random, plot, HOUSE.width, DEPTH_M)
    for (const lot of lots) buildHouse(site, lot, storeys)
    for (const lot of lots) if (random.chance(WING.chance)) buildWing(site, lot, storeys)
  }

  const yard = inset(plot, DEPTH_M + YARD.border)
  if (!yard || ringArea(yard) < YARD.smallest) return
  site.addArea([yard], { landuse: 'grass' })
  plantScattered(site, yard, YARD.perTree, TREE_HEIGHTS.street)
}
