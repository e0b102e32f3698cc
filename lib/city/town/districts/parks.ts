import { thickness } from '@/lib/city/geometry/polygon'
import { closed, ringArea, type Ring } from '@/lib/city/geometry/ring'
import { blob, BLOB_ASPECT } from '@/lib/city/town/drafting/blob'
import { ellipse } from '@/lib/city/town/drafting/figures'
import { frameAt, heading } from '@/lib/city/town/drafting/frame'
import {
  plantGreen,
  plantGroves,
  plantRow,
  plantScattered,
  scatter,
  TREE_HEIGHTS,
} from '@/lib/city/town/greenery'
import type { District } from '@/lib/city/town/layout/district-plan'
import { fits } from '@/lib/city/town/placing'
import type { Site } from '@/lib/city/town/site'

const POND = { radii: [70, 52, 40, 30, 22], bank: 4, areaPerTry: 250 }
const RAMPART_PER_TREE_M2 = 300
/** Anything smaller is bare rock. */
const WOODED_SKERRY_M2 = 900

/** Digs the biggest pond that fits between the paths. */
export function digPond(site: Site, plot: Ring): void {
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

export function buildPark(site: Site, plot: Ring, { name }: District): void {
  digPond(site, plot)
  plantGreen(site, plot, name)
  plantGroves(site, plot)
}

export function buildRamparts(site: Site, plot: Ring): void {
  site.addArea([plot], { leisure: 'park', name: 'Vallparken' })
  plantScattered(site, plot, RAMPART_PER_TREE_M2, TREE_HEIGHTS.park)
}

/** A paved quay with a row of trees, or a skerry. */
export function buildShore(site: Site, plot: Ring): void {
  const isCompact = ringArea(plot) < (4 * thickness([plot])) ** 2
  if (isCompact) {
    if (ringArea(plot) > WOODED_SKERRY_M2) site.addArea([plot], { natural: 'wood' })
    return
  }
  site.addArea([plot], { highway: 'pedestrian', area: 'yes', lit: 'yes' })
  plantRow(site, closed(plot), 1)
}
