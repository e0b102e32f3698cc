import type { Line } from '@/lib/city/geometry/line'
import { nearestStation } from '@/lib/city/geometry/stations'
import { roofed } from '@/lib/city/town/buildings'
import { rectangle } from '@/lib/city/town/drafting/figures'
import { frameAt } from '@/lib/city/town/drafting/frame'
import { STATION } from '@/lib/city/town/layout/transit'
import type { Site } from '@/lib/city/town/site'

const SHED = { length: 160, span: 12, base: 8, eaves: 11, rise: 5 }

/** A double roof over the platforms, open at the sides. */
export function buildTrainShed(site: Site, railway: Line): void {
  const { point, forward } = nearestStation(railway, STATION.near)
  const { length, span, base, eaves, rise } = SHED
  for (const side of [1, -1]) {
    const aisle = rectangle(frameAt(point, forward), [0, (side * span) / 2], length, span)
    site.addArea([aisle], { building: 'roof', ...roofed('gabled', eaves, rise, base) })
  }
}
