import { build, pitched } from '@/lib/city/town/buildings'
import { blob, BLOB_ASPECT, ellipse, rectangle } from '@/lib/city/town/drafting/figures'
import { frameAt, heading, oblongOf, shifted } from '@/lib/city/town/drafting/frame'
import {
  plantGreen,
  plantGroves,
  plantRow,
  plantScattered,
  plantTree,
  scatter,
  TREE_HEIGHTS,
} from '@/lib/city/town/greenery'
import type { District } from '@/lib/city/town/layout/district-plan'
import { marginOf, PLAN_GRID_M } from '@/lib/city/town/map-box'
import { fits, type TownSite, type TownTags } from '@/lib/city/town/site'
import { stationsAlong } from '@/lib/geometry/line'
import { at, times } from '@/lib/geometry/lists'
import { overlay } from '@/lib/geometry/overlay'
import { closed, ringArea, thickness, type Ring } from '@/lib/geometry/polygon'

const POND = { radii: [70, 52, 40, 30, 22], bank: 4, areaPerTry: 250 }
const RAMPART_PER_TREE_M2 = 300
/** Anything smaller is bare rock. */
const WOODED_SKERRY_M2 = 900

/** Digs the biggest pond that fits between the paths. */
function digPond(site: TownSite, plot: Ring): void {
  const { random } = site
  const places = scatter(site, plot, POND.areaPerTry).map((point) =>
    frameAt(point, heading(random.spread(90))),
  )
  for (const radius of POND.radii) {
    const [along, across] = [radius + POND.bank, radius * BLOB_ASPECT + POND.bank]
    const frame = places.find((place) => fits(site, plot, ellipse(place, along, across, 12)))
    if (frame) return site.addWater([blob(random, frame, radius)], { water: 'pond' })
  }
}

export function buildPark(site: TownSite, plot: Ring, { name }: District): void {
  digPond(site, plot)
  plantGreen(site, plot, name)
  plantGroves(site, plot)
}

export function buildRamparts(site: TownSite, plot: Ring): void {
  site.addArea([plot], { leisure: 'park', name: 'Vallparken' })
  plantScattered(site, plot, RAMPART_PER_TREE_M2, TREE_HEIGHTS.park)
}

/** A paved quay with a row of trees, or a skerry. */
export function buildShore(site: TownSite, plot: Ring): void {
  const isCompact = ringArea(plot) < (4 * thickness([plot])) ** 2
  if (isCompact) {
    if (ringArea(plot) > WOODED_SKERRY_M2) site.addArea([plot], { natural: 'wood' })
    return
  }
  site.addArea([plot], { highway: 'pedestrian', area: 'yes', lit: 'yes' })
  plantRow(site, closed(plot), 1)
}

const STRIP = { width: 62, baulk: 3 }
const CROPS: TownTags[] = [
  { landuse: 'farmland' },
  { landuse: 'meadow' },
  { landuse: 'farmland' },
  { natural: 'wood' },
]
const HEDGE = { spacing: 11, wavelength: 160 }
const FARM = { size: [46, 40], spacing: 70, setback: 26, margin: 50, perTree: 120 } as const
/** A house and two barns round a yard that opens to the road. */
const FARM_BUILDINGS = [
  { at: [0, 13], size: [18, 9], eaves: 5.5, building: 'farm', gableFirst: false },
  { at: [-17, -1], size: [10, 28], eaves: 4.5, building: 'barn', gableFirst: true },
  { at: [16, -4], size: [8, 18], eaves: 3.5, building: 'barn', gableFirst: true },
] as const
const LAKE_CHANCE = 0.6

function buildFarmstead(site: TownSite, plot: Ring): void {
  const frame = stationsAlong(closed(plot), FARM.spacing)
    .map(({ point, forward }) => shifted(frameAt(point, forward), [0, FARM.setback]))
    .filter((place) => marginOf(place(0, 0)) > FARM.margin)
    .find((place) => fits(site, plot, rectangle(place, [0, 0], ...FARM.size)))
  if (!frame) return
  for (const {
    at: [x, y],
    size: [length, width],
    eaves,
    building,
    gableFirst,
  } of FARM_BUILDINGS) {
    const footprint = rectangle(frame, [x, y], length, width)
    build(site, footprint, { building, ...pitched(footprint, eaves, { slope: 0.9, gableFirst }) })
  }
  plantScattered(site, rectangle(frame, [0, 0], ...FARM.size), FARM.perTree, TREE_HEIGHTS.street)
}

/** Strips of crops, pasture and copse, with a farmstead and broken hedgerows. */
export function buildFarmland(site: TownSite, plot: Ring): void {
  const { centre, forward, length, width } = oblongOf(plot)
  const count = Math.max(1, Math.round(length / STRIP.width))
  const strips = times(count, (index) => {
    const middle = ((index + 0.5) / count - 0.5) * length
    return rectangle(frameAt(centre, forward), [middle, 0], length / count - STRIP.baulk, 2 * width)
  })
  const firstCrop = site.random.whole([0, CROPS.length - 1])
  buildFarmstead(site, plot)
  for (const [index, strip] of strips.entries()) {
    for (const field of overlay('intersection', [[plot]], [[strip]], PLAN_GRID_M)) {
      site.addArea(field, at(CROPS, firstCrop + index))
    }
  }

  const hedge = site.random.field(HEDGE.wavelength)
  for (const { point } of stationsAlong(closed(plot), HEDGE.spacing)) {
    if (hedge(point) > 0) plantTree(site, point, TREE_HEIGHTS.street)
  }
}

export function buildWoods(site: TownSite, plot: Ring, { name }: District): void {
  site.addArea([plot], { landuse: 'forest', name })
  if (site.random.chance(LAKE_CHANCE)) digPond(site, plot)
}
