// Changes and buildings as a few points on the map, for those who have no geometry of their own.
import { between, distance, type PlanePoint } from '@/lib/geometry/point'
import { centroid } from '@/lib/geometry/polygon'
import type { MapPair } from '@/lib/protocol/answer'
import type { Change } from '@/lib/protocol/plan'
import type { Footprint } from '@/lib/protocol/plan-view'
import { footprintOf, lineOf } from './footprints'
import type { Site } from './site'

const MOST_CORNERS = 12
/** A tenth of a metre on a map of 10 km. */
const PRECISION = 100_000

export const roundedShare = (share: number): number => Math.round(share * PRECISION) / PRECISION

/** Where it was put. That of a line is halfway between its ends. */
export function middleOf(change: Change, site: Site): PlanePoint {
  if (!('line' in change)) return site.toMetres(change)
  const [first = [0, 0], ...rest] = lineOf(change, site)
  return between(first, rest.at(-1) ?? first, 0.5)
}

export function drawnFootprint(change: Change, site: Site): Footprint {
  const { id, kind } = change
  const at = (middle: PlanePoint): Footprint => {
    const [u, v] = onMap(middle, site)
    return { id, kind, u, v }
  }
  if ('radiusM' in change) return { ...at(middleOf(change, site)), radiusM: change.radiusM }
  if ('line' in change) {
    return { ...at(middleOf(change, site)), line: drawnOutline(lineOf(change, site), site) }
  }
  const ring = footprintOf(change, site)
  return { ...at(centroid(ring)), outline: drawnOutline(ring, site) }
}

/** Keeps the ends, and the corners that shape it most. */
export function drawnOutline(points: readonly PlanePoint[], site: Site): MapPair[] {
  // Thinned first, so that a ring of thousands of points costs no more than one of fifty.
  const stride = Math.ceil(points.length / (4 * MOST_CORNERS))
  const kept = points.filter((_, at) => at % stride === 0 || at === points.length - 1)
  while (kept.length > MOST_CORNERS) {
    const detours = kept.map((point, at) => {
      const [before, after] = [kept[at - 1], kept[at + 1]]
      if (!before || !after) return Infinity
      return distance(before, point) + distance(point, after) - distance(before, after)
    })
    kept.splice(detours.indexOf(Math.min(...detours)), 1)
  }
  return kept.map((point) => onMap(point, site))
}

function onMap(point: PlanePoint, site: Site): MapPair {
  const { u, v } = site.toMap(point)
  return [roundedShare(u), roundedShare(v)]
}
