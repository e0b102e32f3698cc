// Which change a finger means, and where a drag takes it.
import { onMap } from '@/components/presenter/picture/map-space'
import { distanceToLine } from '@/lib/geometry/line'
import { clamp } from '@/lib/geometry/numbers'
import { closed, ringContains } from '@/lib/geometry/polygon'
import { footprintOf } from '@/lib/plan/footprints'
import type { Site } from '@/lib/plan/site'
import type { MapPoint } from '@/lib/protocol/answer'
import type { JsonObject } from '@/lib/protocol/json'
import type { Change } from '@/lib/protocol/plan'

/** A wide change counts as this share of its radius away, so that a house in a park can be had. */
const WIDTH_HANDICAP = 0.2

export function changeNear(
  plan: readonly Change[],
  site: Site,
  spot: MapPoint,
  reachM: number,
): Change | undefined {
  const at = site.toMetres(spot)
  const near = plan.flatMap((change) => {
    const ring = footprintOf(change, site)
    const awayM = ringContains(ring, at) ? 0 : distanceToLine(closed(ring), at)
    const handicapM = 'radiusM' in change ? change.radiusM * WIDTH_HANDICAP : 0
    return awayM <= reachM ? { change, score: awayM + handicapM } : []
  })
  // Of equals, the latest is drawn on top.
  return near.reverse().sort((a, b) => a.score - b.score)[0]?.change
}

/** The place of a change that is moved by so much. A line stops whole at the map's edge. */
export function shifted(change: Change, east: number, south: number): JsonObject {
  if (!('line' in change)) return { u: onMap(change.u + east), v: onMap(change.v + south) }
  const within = (shift: number, axis: 0 | 1): number => {
    const shares = change.line.map((point) => point[axis])
    return clamp(shift, -Math.min(...shares), 1 - Math.max(...shares))
  }
  const [du, dv] = [within(east, 0), within(south, 1)]
  return { line: change.line.map(([u, v]) => [onMap(u + du), onMap(v + dv)]) }
}
