import { build, flat, pitched, STOREY_M } from '@/lib/city/town/buildings'
import { rectangle } from '@/lib/city/town/drafting/figures'
import { frameAt, oblongOf, rotate } from '@/lib/city/town/drafting/frame'
import { inset } from '@/lib/city/town/drafting/inset'
import { plantGroves, plantScattered, TREE_HEIGHTS } from '@/lib/city/town/greenery'
import { marginOf } from '@/lib/city/town/map-box'
import type { RandomRange } from '@/lib/city/town/random'
import { fits, latticeOver, type TownSite } from '@/lib/city/town/site'
import { stationsAlong, type Station } from '@/lib/geometry/line'
import { centroid, closed, ringContains, type Ring } from '@/lib/geometry/polygon'

const LOT_WIDTH_M = [19, 25] as const
const FRONT_GARDEN_M = [3.5, 6.5] as const
const DRIVEWAY_M = 9
const VILLA = {
  length: [9.5, 14],
  depth: [7.5, 9.5],
  eaves: [3.4, 6.4],
  slope: [0.65, 1.1],
  elbowRoom: 5,
  skewDegrees: 4,
} as const
const TERRACE = { spacing: 36, length: 30, depth: 9, eaves: 5.8, slope: 0.8 }
const ANNEX = { length: 5, depth: 4.5 }
const GARAGE = { length: 3.6, depth: 6, height: 2.7 }
const CHANCE = { terraces: 0.14, hipped: 0.25, gableFirst: 0.25, annex: 0.4, garage: 0.3 }
/** Lots stand empty more and more often towards the edge of the map. */
const THINNING = { within: 130, atEdge: 0.55 }
const GARDEN_PER_TREE_M2 = 330

function buildVilla(site: TownSite, plot: Ring, { point, forward }: Station): void {
  const { random } = site
  const frame = frameAt(point, rotate(forward, random.spread(VILLA.skewDegrees)))
  const gableFirst = random.chance(CHANCE.gableFirst)
  const [long, short] = [random.within(VILLA.length), random.within(VILLA.depth)]
  const [width, depth] = gableFirst ? [short, long] : [long, short]
  const middle = random.within(FRONT_GARDEN_M) + depth / 2
  const room = rectangle(frame, [0, middle], width + VILLA.elbowRoom, depth + VILLA.elbowRoom)
  if (!room.every((corner) => ringContains(plot, corner)) || !site.isFree(room)) return

  const house = rectangle(frame, [0, middle], width, depth)
  const [eaves, slope] = [random.within(VILLA.eaves), random.within(VILLA.slope)]
  const shape = random.chance(CHANCE.hipped) ? 'hipped' : 'gabled'
  build(site, house, {
    building: 'detached',
    ...pitched(house, eaves, { shape, slope, gableFirst }),
  })

  if (random.chance(CHANCE.annex)) {
    const behind = middle + (depth + ANNEX.depth) / 2
    const annex = rectangle(frame, [(width - ANNEX.length) / 2, behind], ANNEX.length, ANNEX.depth)
    const roof = pitched(annex, VILLA.eaves[0], { slope, gableFirst: true })
    build(site, annex, { building: 'yes', ...roof })
  } else if (random.chance(CHANCE.garage)) {
    const beside = -(width + GARAGE.length) / 2
    const garage = rectangle(frame, [beside, middle], GARAGE.length, GARAGE.depth)
    build(site, garage, { building: 'garage', ...flat(GARAGE.height) })
  }
}

function buildTerrace(site: TownSite, plot: Ring, { point, forward }: Station): void {
  const { length, depth, eaves, slope } = TERRACE
  const row = rectangle(frameAt(point, forward), [0, FRONT_GARDEN_M[0] + depth / 2], length, depth)
  if (!row.every((corner) => ringContains(plot, corner))) return
  build(site, row, { building: 'terrace', ...pitched(row, eaves, { slope }) })
}

/** Small houses in gardens, each facing its street. */
export function buildGardens(site: TownSite, plot: Ring): void {
  const { random } = site
  site.addArea([plot], { landuse: 'residential' })
  const lawns = inset(plot, DRIVEWAY_M)
  if (lawns) site.addArea([lawns], { leisure: 'garden', access: 'private' })

  if (marginOf(centroid(plot)) > THINNING.within && random.chance(CHANCE.terraces)) {
    for (const lot of stationsAlong(closed(plot), TERRACE.spacing)) buildTerrace(site, plot, lot)
  }
  for (const lot of stationsAlong(closed(plot), random.within(LOT_WIDTH_M))) {
    const emptiness = THINNING.atEdge * (1 - marginOf(lot.point) / THINNING.within)
    if (!random.chance(emptiness)) buildVilla(site, plot, lot)
  }
  plantScattered(site, plot, GARDEN_PER_TREE_M2, TREE_HEIGHTS.garden)
}

interface Estate {
  /** The first length that fits is built. */
  lengths: number[]
  depth: number
  storeys: RandomRange
  spacing: [along: number, across: number]
  /** The angle to the plot. */
  degrees: number
  roofSlope?: number
}

const ESTATES: Estate[] = [
  { lengths: [72, 54, 36], depth: 13, storeys: [7, 9], spacing: [84, 44], degrees: 90 },
  {
    lengths: [50, 38, 26],
    depth: 11,
    storeys: [3, 4],
    spacing: [60, 30],
    degrees: 90,
    roofSlope: 0.5,
  },
  {
    lengths: [56, 42, 28],
    depth: 12,
    storeys: [4, 5],
    spacing: [66, 34],
    degrees: 0,
    roofSlope: 0.4,
  },
  { lengths: [20], depth: 18, storeys: [10, 14], spacing: [44, 44], degrees: 35 },
]
const ELBOW_ROOM_M = 5

/** Post-war housing: one type of block, repeated across a lawn. */
export function buildSlabs(site: TownSite, plot: Ring): void {
  const { lengths, depth, storeys, spacing, degrees, roofSlope } = site.random.pick(ESTATES)
  const eaves = site.random.whole(storeys) * STOREY_M
  site.addArea([plot], { landuse: 'grass', access: 'private' })

  for (const frame of latticeOver(plot, rotate(oblongOf(plot).forward, degrees), ...spacing)) {
    const places = lengths.flatMap((length) =>
      [0, 1, -1].map((end) => ({ length, shift: (end * (Math.max(...lengths) - length)) / 2 })),
    )
    const place = places.find(({ length, shift }) =>
      fits(site, plot, rectangle(frame, [shift, 0], length + ELBOW_ROOM_M, depth + ELBOW_ROOM_M)),
    )
    if (!place) continue
    const slab = rectangle(frame, [place.shift, 0], place.length, depth)
    const volume = roofSlope ? pitched(slab, eaves, { slope: roofSlope }) : flat(eaves)
    build(site, slab, { building: 'apartments', ...volume })
  }
  plantGroves(site, plot)
}
