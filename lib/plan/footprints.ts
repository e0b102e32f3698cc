// The ground that each kind of change takes, and the buildings that it takes it from.
import { boxAround } from '@/lib/geometry/box'
import { crossing, distanceToLine, withoutRepeats, type Polyline } from '@/lib/geometry/line'
import { between, distance, minus, moved, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import {
  centroid,
  closed,
  contains,
  edges,
  extent,
  ribbon,
  ringContains,
  type Ring,
} from '@/lib/geometry/polygon'
import type { Change, ChangeOf } from '@/lib/protocol/plan'
import { degrees, toRadians } from '@/lib/protocol/units'
import type { PlaceOnWay, Site, SiteBuilding } from './site'
import { WAY_USE } from './site-file'

export const WALL_WIDTH_M = 1.2
export const BRIDGE_WIDTH_M = 5
const PLATFORM = { lengthM: 24, widthM: 8 }
/** How far a building looks for a street to line up with, and a stop for a way to stand on. */
const WAY_REACH_M = 300
/** A finger is not exact, so `raise` also takes a building that is this near. */
const RAISE_REACH_M = 8
/** Neighbours that only touch do not overlap. */
const TOUCH_SHARE = 0.04
const DISC_CORNERS = 48
const MOST_AXES = 10

/** Anything that has walls: a building of the city, or one that the plan has added. */
export type Standing = Pick<SiteBuilding, 'middle' | 'rings'>

export function lineOf({ line }: ChangeOf<'wall' | 'bridge'>, site: Site): Polyline {
  return withoutRepeats(line.map(([u, v]) => site.toMetres({ u, v })))
}

/** Where a stop stands. With no way in reach, there is no such place. */
export function platformOf(stop: ChangeOf<'stop'>, site: Site): PlaceOnWay | undefined {
  return site.nearestWay(site.toMetres(stop), WAY_USE.walking, WAY_REACH_M)
}

/** Its corners run clockwise on the map, starting along its width. */
export function rectangle(
  middle: PlanePoint,
  along: PlanePoint,
  widthM: number,
  depthM: number,
): Ring {
  const corner = (x: number, z: number): PlanePoint =>
    moved(moved(middle, along, (x * widthM) / 2), quarterTurn(along), (z * depthM) / 2)
  return [corner(-1, -1), corner(1, -1), corner(1, 1), corner(-1, 1)]
}

export function disc(middle: PlanePoint, radiusM: number): Ring {
  return Array.from({ length: DISC_CORNERS }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / DISC_CORNERS
    return moved(middle, [Math.cos(angle), Math.sin(angle)], radiusM)
  })
}

const footprints = new WeakMap<Change, { site: Site; ring: Ring }>()

/** Kept for as long as the change is, since finding a building's street is dear. Do not change it. */
export function footprintOf(change: Change, site: Site): Ring {
  const known = footprints.get(change)
  if (known?.site === site) return known.ring
  const ring = outlined(change, site)
  footprints.set(change, { site, ring })
  return ring
}

function outlined(change: Change, site: Site): Ring {
  switch (change.kind) {
    case 'building':
      return rectangle(site.toMetres(change), widthAxis(change, site), change.widthM, change.depthM)
    case 'raise':
      return affectedBy(change, site)[0]?.rings[0] ?? disc(site.toMetres(change), RAISE_REACH_M)
    case 'stop': {
      const { at, along } = platformOf(change, site) ?? { at: site.toMetres(change) }
      return rectangle(at, along ?? [1, 0], PLATFORM.lengthM, PLATFORM.widthM)
    }
    case 'wall':
      return ribbon(lineOf(change, site), WALL_WIDTH_M)[0]
    case 'bridge':
      return ribbon(lineOf(change, site), BRIDGE_WIDTH_M)[0]
    default:
      return disc(site.toMetres(change), change.radiusM)
  }
}

function widthAxis(building: ChangeOf<'building'>, site: Site): PlanePoint {
  if (building.heading !== undefined) {
    const angle = toRadians(degrees(building.heading))
    return [Math.sin(angle), -Math.cos(angle)]
  }
  const nearest = (uses: number): PlaceOnWay | undefined =>
    site.nearestWay(site.toMetres(building), uses, WAY_REACH_M)
  return (nearest(WAY_USE.driving) ?? nearest(WAY_USE.walking))?.along ?? [1, 0]
}

/** The city's own buildings that a change takes away, or for `raise` the one that it raises. */
export function affectedBy(change: Change, site: Site): SiteBuilding[] {
  return affectedAmong(change, site, site.buildingsIn(boxAround(reachOf(change, site))))
}

/** Points whose box holds all that a change can affect. */
export function reachOf(change: Change, site: Site): PlanePoint[] {
  return change.kind === 'raise'
    ? disc(site.toMetres(change), RAISE_REACH_M)
    : footprintOf(change, site)
}

export function affectedAmong<Item extends Standing>(
  change: Change,
  site: Site,
  candidates: readonly Item[],
): Item[] {
  if ('line' in change) return []
  const at = site.toMetres(change)
  switch (change.kind) {
    case 'building':
    case 'pond': {
      if (candidates.length === 0) return []
      const isOverlapped = overlapTest(footprintOf(change, site))
      return candidates.filter(({ rings }) => isOverlapped(rings))
    }
    case 'clear':
      return candidates.filter(({ middle }) => distance(middle, at) <= change.radiusM)
    case 'park':
      return candidates.filter(
        ({ middle, rings }) => distance(middle, at) <= change.radiusM || contains(rings, at),
      )
    case 'raise': {
      const awayM = ({ rings }: Standing): number =>
        contains(rings, at) ? 0 : Math.min(...rings.map((ring) => distanceToLine(closed(ring), at)))
      return candidates
        .filter((candidate) => awayM(candidate) <= RAISE_REACH_M)
        .sort((a, b) => awayM(a) - awayM(b))
        .slice(0, 1)
    }
    default:
      return []
  }
}

/** Tells whether a shape shares ground with a convex footprint. It is made once for many shapes. */
export function overlapTest(footprint: Ring): (rings: readonly Ring[]) => boolean {
  const middle = centroid(footprint)
  const inner = footprint.map((corner) => between(corner, middle, TOUCH_SHARE))
  const sides = edges(inner)
  const stride = Math.ceil(sides.length / MOST_AXES)
  const strips = sides
    .filter((_, at) => at % stride === 0)
    .map(([a, b]) => quarterTurn(minus(b, a)))
    .map((axis) => ({ axis, reach: extent(inner, axis) }))
  // Nearly all shapes lie clear to one side, which costs far less to find than a crossing.
  const isClear = (ring: Ring): boolean =>
    strips.some(({ axis, reach }) => {
      const [low, high] = extent(ring, axis)
      return low > reach[1] || high < reach[0]
    })

  return (rings) =>
    !rings.every(isClear) &&
    (rings.some((ring) => ring.some((corner) => ringContains(inner, corner))) ||
      inner.some((corner) => contains(rings, corner)) ||
      rings.some((ring) => edges(ring).some((edge) => sides.some((side) => crossing(edge, side)))))
}
