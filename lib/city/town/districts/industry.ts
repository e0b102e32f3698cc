import {
  build,
  buildParts,
  flat,
  pitched,
  roofed,
  type TownBuildingPart,
} from '@/lib/city/town/buildings'
import { circle, rectangle } from '@/lib/city/town/drafting/figures'
import { heading, oblongOf, type LocalFrame } from '@/lib/city/town/drafting/frame'
import { plantScattered, TREE_HEIGHTS } from '@/lib/city/town/greenery'
import type { District } from '@/lib/city/town/layout/district-plan'
import { fits, latticeOver, type FootprintSize, type TownSite } from '@/lib/city/town/site'
import { sortedBy, times } from '@/lib/geometry/lists'
import { distance, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import { centroid, type Ring } from '@/lib/geometry/polygon'
import { claimLot, lotsAround } from './frontage'

const MILL = { width: [26, 52], depth: 15, eaves: [8, 21], slope: 0.55, chance: 0.7 } as const
const CHIMNEY = { radius: 2.4, height: [38, 62], chance: 0.6 } as const
const SHED = { eaves: [7, 11], slope: 0.3, tooth: 8, toothRise: 3.5, sawtoothChance: 0.5 } as const
/** Big sheds go up first, and smaller ones fill the gaps. */
const SHED_SIZES: FootprintSize[] = [
  [72, 32],
  [48, 26],
  [32, 18],
  [18, 11],
]
const SEARCH_STEP_M = 7
const YARD_M = 8
const WASTE_PER_TREE_M2 = 900

function buildShed(site: TownSite, frame: LocalFrame, [length, width]: FootprintSize): void {
  const outline = rectangle(frame, [0, 0], length, width)
  const eaves = site.random.within(SHED.eaves)
  if (!site.random.chance(SHED.sawtoothChance)) {
    build(site, outline, { building: 'warehouse', ...pitched(outline, eaves, SHED) })
    return
  }
  const count = Math.round(length / SHED.tooth)
  const teeth = times(count, (index): TownBuildingPart => {
    const middle = ((index + 0.5) / count - 0.5) * length
    const tooth = rectangle(frame, [middle, 0], length / count, width)
    return [tooth, roofed('skillion', eaves, SHED.toothRise)]
  })
  buildParts(site, outline, { building: 'industrial' }, teeth)
}

function fillWithSheds(site: TownSite, plot: Ring, forward: PlanePoint): void {
  const places = latticeOver(plot, forward, SEARCH_STEP_M, SEARCH_STEP_M)
  for (const size of SHED_SIZES) {
    for (const frame of places) {
      const yard = rectangle(frame, [0, 0], size[0] + YARD_M, size[1] + YARD_M)
      if (fits(site, plot, yard)) buildShed(site, frame, size)
    }
  }
}

function buildMills(site: TownSite, plot: Ring, withChimney: boolean): void {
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
export function buildMillYard(site: TownSite, plot: Ring): void {
  site.addArea([plot], { landuse: 'industrial' })
  buildMills(site, plot, site.random.chance(CHIMNEY.chance))
  fillWithSheds(site, plot, oblongOf(plot).forward)
  plantScattered(site, plot, WASTE_PER_TREE_M2, TREE_HEIGHTS.garden)
}

export function buildWorks(site: TownSite, plot: Ring): void {
  site.addArea([plot], { landuse: 'industrial' })
  fillWithSheds(site, plot, oblongOf(plot).forward)
  plantScattered(site, plot, WASTE_PER_TREE_M2, TREE_HEIGHTS.garden)
}

const TANK = { spacing: 33, radius: [10, 14], height: [11, 18], eastOf: 1075 } as const
const CONTAINERS = {
  size: [12.2, 7.4],
  spacing: [13, 17],
  height: 2.6,
  between: [895, 1010],
} as const

function buildTanks(site: TownSite, plot: Ring, forward: PlanePoint): void {
  for (const frame of latticeOver(plot, forward, TANK.spacing, TANK.spacing)) {
    const tank = circle(frame, [0, 0], site.random.within(TANK.radius), 20)
    if (frame(0, 0)[0] < TANK.eastOf || !fits(site, plot, tank)) continue
    const volume = roofed('cone', site.random.within(TANK.height), 1.5)
    build(site, tank, { building: 'storage_tank', man_made: 'storage_tank', ...volume })
  }
}

function stackContainers(site: TownSite, plot: Ring, forward: PlanePoint): void {
  const { size, spacing, height, between } = CONTAINERS
  for (const frame of latticeOver(plot, forward, ...spacing)) {
    const [x] = frame(0, 0)
    const stack = rectangle(frame, [0, 0], ...size)
    if (x < between[0] || x > between[1] || !fits(site, plot, stack)) continue
    build(site, stack, { building: 'container', ...flat(height * site.random.whole([1, 3])) })
  }
}

/** Tanks and containers on their own piers, and sheds on the rest. */
export function buildDocks(site: TownSite, plot: Ring, { degrees }: District): void {
  const alongPiers = quarterTurn(heading(degrees))
  site.addArea([plot], { landuse: 'industrial' })
  buildTanks(site, plot, alongPiers)
  stackContainers(site, plot, alongPiers)
  fillWithSheds(site, plot, heading(degrees))
  fillWithSheds(site, plot, alongPiers)
}
