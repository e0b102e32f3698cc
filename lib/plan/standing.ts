// What stands at one place after a plan. `applyPlan` lays out the whole city, which is too slow to
// do for each guest who asks.
import { boxAround, boxesMeet, type BoundingBox } from '@/lib/geometry/box'
import type { Change } from '@/lib/protocol/plan'
import { affectedAmong, footprintOf, reachOf, type Standing } from './footprints'
import type { Site } from './site'

type Clearing = Extract<Change, { kind: 'building' | 'clear' | 'park' | 'pond' }>

const isClearing = (change: Change): change is Clearing =>
  ['building', 'clear', 'park', 'pond'].includes(change.kind)

const MOST_IN_REACH = 1000

/** It reaches so many buildings that going through them would hold up the server's thread. */
export function isVast(change: Change, site: Site): boolean {
  return (
    isClearing(change) && site.countBuildingsIn(boxAround(reachOf(change, site))) > MOST_IN_REACH
  )
}

/** The buildings, old or new, that a change would take away or raise if it came after this plan. */
export function affectedAfter(plan: readonly Change[], change: Change, site: Site): Standing[] {
  if (!isClearing(change) && change.kind !== 'raise') return []
  const box = boxAround(reachOf(change, site))
  let standing = site.buildingsIn(box).map(boxed)

  for (const earlier of plan) {
    if (!isClearing(earlier)) continue
    const bounds = boundsOf(earlier, site)
    const near = standing.filter((building) => boxesMeet(building.box, bounds))
    const gone = new Set(affectedAmong(earlier, site, near))
    if (gone.size > 0) standing = standing.filter((building) => !gone.has(building))
    if (earlier.kind !== 'building' || earlier.heightM === 0 || !boxesMeet(bounds, box)) continue
    const built = boxed({ middle: site.toMetres(earlier), rings: [footprintOf(earlier, site)] })
    if (boxesMeet(built.box, box)) standing.unshift(built)
  }
  return affectedAmong(change, site, standing)
}

type Boxed = Standing & { box: BoundingBox }

const boxed = ({ middle, rings }: Standing): Boxed => ({
  middle,
  rings,
  box: boxAround(rings.flat()),
})

function boundsOf(change: Clearing, site: Site): BoundingBox {
  const reachM = 'radiusM' in change ? change.radiusM : Math.hypot(change.widthM, change.depthM) / 2
  return boxAround([site.toMetres(change)], reachM)
}
