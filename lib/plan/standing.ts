// What stands at one place after a plan. `applyPlan` lays out the whole city, which is too slow to
// do for each guest who asks.
import { boxAround, boxesMeet, type BoundingBox } from '@/lib/geometry/box'
import type { Change } from '@/lib/protocol/plan'
import { affectedAmong, footprintOf, reachOf, type Standing } from './footprints'
import type { Site } from './site'

type Clearing = Extract<Change, { kind: 'building' | 'clear' | 'park' | 'pond' }>

const isClearing = (change: Change): change is Clearing =>
  ['building', 'clear', 'park', 'pond'].includes(change.kind)

/** The buildings, old or new, that a change would take away or raise if it came after this plan. */
export function affectedAfter(plan: readonly Change[], change: Change, site: Site): Standing[] {
  if (!isClearing(change) && change.kind !== 'raise') return []
  const box = boxAround(reachOf(change, site))
  let standing: Standing[] = site.buildingsIn(box)
  // A building goes whole, even if what takes it touches only its far end.
  let extent = extentOf(standing, box)

  for (const earlier of plan) {
    if (!isClearing(earlier) || !boxesMeet(boundsOf(earlier, site), extent)) continue
    const gone = new Set(affectedAmong(earlier, site, standing))
    standing = standing.filter((building) => !gone.has(building))
    if (earlier.kind !== 'building' || earlier.heightM === 0) continue
    const footprint = footprintOf(earlier, site)
    if (!boxesMeet(boxAround(footprint), box)) continue
    standing.unshift({ middle: site.toMetres(earlier), rings: [footprint] })
    extent = extentOf(standing.slice(0, 1), extent)
  }
  return affectedAmong(change, site, standing)
}

function boundsOf(change: Clearing, site: Site): BoundingBox {
  const reachM = 'radiusM' in change ? change.radiusM : Math.hypot(change.widthM, change.depthM) / 2
  return boxAround([site.toMetres(change)], reachM)
}

function extentOf(buildings: readonly Standing[], box: BoundingBox): BoundingBox {
  const corners = buildings.flatMap(({ rings }) => rings.flat())
  return boxAround([[box.minX, box.minZ], [box.maxX, box.maxZ], ...corners])
}
