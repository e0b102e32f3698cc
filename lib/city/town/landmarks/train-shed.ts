import { roofed, type Part } from '@/lib/city/town/buildings'
import { nearestStation, type Line } from '@/lib/city/town/geometry/line'
import { frameAt } from '@/lib/city/town/geometry/point'
import { rectangle } from '@/lib/city/town/geometry/ring'
import { STATION } from '@/lib/city/town/layout/transit'
import type { Site } from '@/lib/city/town/site'
import { drawModel } from './model'

const SHED = { length: 160, span: 13.5, base: 8, eaves: 11, rise: 5 }

/** A double roof over the platforms, open at the sides. */
export function buildTrainShed(site: Site, railway: Line): void {
  const { point, forward } = nearestStation(railway, STATION.near)
  const { length, span, base, eaves, rise } = SHED
  const aisles = [1, -1].map((side): Part => [
    rectangle(frameAt(point, forward), [0, (side * (span - 0.5)) / 2], length, span),
    roofed('gabled', eaves, rise, base),
  ])
  drawModel(site, { building: 'roof' }, aisles)
}
