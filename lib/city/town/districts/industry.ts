import { distance, type Point } from '@/lib/city/geometry/point'
import { centroid, type Ring } from '@/lib/city/geometry/ring'
import { sortedBy, times } from '@/lib/city/lists'
import { build, buildParts, flat, pitched, roofed, type Part } from '@/lib/city/town/buildings'
import { circle, rectangle } from '@/lib/city/town/drafting/figures'
import type { Frame } from '@/lib/city/town/drafting/frame'
import { oblongOf } from '@/lib/city/town/drafting/oblong'
import { plantScattered, TREE_HEIGHTS } from '@/lib/city/town/greenery'
import { fits, latticeOver, type Size } from '@/lib/city/town/placing'
import type { Site } from '@/lib/city/town/site'
import { claimLot, lotsAround } from './frontage'

const MILL = { width: [26, 52], depth: 15, eaves: [8, 21], slope: 0.55, chance: 0.7 } as const
const CHIMNEY = { radius: 2.4, height: [38, 62], chance: 0.6 } as const
const SHED = { eaves: [7, 11], slope: 0.3, tooth: 8, toothRise: 3.5, sawtoothChance: 0.5 } as const
/** Big sheds go up first, and smaller ones fill the gaps. */
const SHED_SIZES: Size[] = [
  [72, 32],
  [48, 26],
  [32, 18],
  [18, 11],
]
const SEARCH_STEP_M = 7
const YARD_M = 8
const WASTE_PER_TREE_M2 = 900

function buildShed(site: Site, frame: Frame, [length, width]: Size): void {
  const outline = rectangle(frame, [0, 0], length, width)
  const eaves = site.random.within(SHED.eaves)
  if (!site.random.chance(SHED.sawtoothChance)) {
    build(site, outline, { building: 'warehouse', ...pitched(outline, eaves, SHED) })
    return
  }
  const count = Math.round(length / SHED.tooth)
  const teeth = times(count, (index): Part => {
    const middle = ((index + 0.5) / count - 0.5) * length
    const tooth = rectangle(frame, [middle, 0], length / count, width)
    return [tooth, roofed('skillion', eaves, SHED.toothRise)]
  })
  buildParts(site, outline, { building: 'industrial' }, teeth)
}

export function fillWithSheds(site: Site, plot: Ring, forward: Point): void {
  const places = latticeOver(plot, forward, SEARCH_STEP_M, SEARCH_STEP_M)
  for (const size of SHED_SIZES) {
    for (const frame of places) {
      const yard = rectangle(frame, [0, 0], size[0] + YARD_M, size[1] + YARD_M)
      if (fits(site, plot, yard)) buildShed(site, frame, size)
    }
  }
}

function buildMills(site: Site, plot: Ring, withChimney: boolean): void {
  const { random } = site
  for (const lot of lotsAround(random, plot, MILL.width, MILL.depth)) {
    const footprint = random.chance(MILL.chance) && claimLot(site, lot, MILL.depth)
    if (!footprint) continue
    const roof = pitched(footprint, random.within(MILL.eaves), MILL)
    site.addArea([footprint], { building: 'industrial', ...roof })
  }
  if (!withChimney) return
  const middle = centroid(plot)
  const places = latticeOver(plot, [1, 0], SEARCH_STEP_M, SEARCH_STEP_M)
  const stack = sortedBy(places, (frame) => distance(frame(0, 0), middle))
    .map((frame) => circle(frame, [0, 0], CHIMNEY.radius))
    .find((footprint) => fits(site, plot, footprint))
  const tags = { building: 'chimney', man_made: 'chimney', ...flat(random.within(CHIMNEY.height)) }
  if (stack) build(site, stack, tags)
}

/** Brick mills along the street, with a chimney and sheds in the yard. */
export function buildMillYard(site: Site, plot: Ring): void {
  site.addArea([plot], { landuse: 'industrial' })
  buildMills(site, plot, site.random.chance(CHIMNEY.chance))
  fillWithSheds(site, plot, oblongOf(plot).forward)
  plantScattered(site, plot, WASTE_PER_TREE_M2, TREE_HEIGHTS.garden)
}

export function buildWorks(site: Site, plot: Ring): void {
  site.addArea([plot], { landuse: 'industrial' })
  fillWithSheds(site, plot, oblongOf(plot).forward)
  plantScattered(site, plot, WASTE_PER_TREE_M2, TREE_HEIGHTS.garden)
}
