import type { Ring } from '@/lib/city/geometry/ring'
import { flat } from '@/lib/city/town/buildings'
import { plantScattered, TREE_HEIGHTS } from '@/lib/city/town/greenery'
import type { Site } from '@/lib/city/town/site'
import { claimLot, lotsAround } from './frontage'

const OFFICE = { width: [24, 44], depth: 16, height: [15, 34] } as const
const YARD_PER_TREE_M2 = 300

/** A modern block of flat roofs that step up and down. */
export function buildOffices(site: Site, plot: Ring): void {
  site.addArea([plot], { landuse: 'commercial' })
  for (const lot of lotsAround(site.random, plot, OFFICE.width, OFFICE.depth)) {
    const footprint = claimLot(site, lot, OFFICE.depth)
    if (!footprint) continue
    site.addArea([footprint], { building: 'office', ...flat(site.random.within(OFFICE.height)) })
  }
  plantScattered(site, plot, YARD_PER_TREE_M2, TREE_HEIGHTS.street)
}
