import clipping from 'polygon-clipping'
import { boxAround, boxesMeet } from './box'
import { addTo } from './lists'
import type { PlanePoint } from './point'
import {
  edges,
  nestRings,
  ringArea,
  toPolygon,
  type Polygon,
  type Ring,
  type Triangle,
} from './polygon'
import { placeKey } from './space'

const FINE_GRID_M = 1 / 1024

/**
 * Combines two sets of polygons. They are snapped to a grid first, because the clipper is far more
 * reliable when points that nearly coincide do so exactly. It still throws on some degenerate shapes.
 */
export function overlay(
  operation: 'union' | 'intersection' | 'difference',
  subjects: readonly Polygon[],
  others: readonly Polygon[],
  gridM = FINE_GRID_M,
): Polygon[] {
  const round = (value: number): number => Math.round(value / gridM) * gridM
  const snap = (polygon: Polygon): clipping.Polygon =>
    polygon.map((ring) => ring.map(([x, z]) => [round(x), round(z)]))
  return clipping[operation](subjects.map(snap), others.map(snap))
    .map(toPolygon)
    .filter((polygon) => polygon !== undefined)
}

/** What is left of `subject` outside the cutters, or all of it if it cannot be cut. */
export function subtract(subject: Polygon, cutters: readonly Polygon[]): Polygon[] {
  const near = cutters.filter((cutter) => mayOverlap(subject, cutter))
  if (near.length === 0) return [subject]
  return attempt(() => overlay('difference', [subject], near)) ?? [subject]
}

export function intersect(a: Polygon, b: Polygon): Polygon[] {
  if (!mayOverlap(a, b)) return []
  return attempt(() => overlay('intersection', [a], [b])) ?? []
}

export function mayOverlap([a]: Polygon, [b]: Polygon): boolean {
  return boxesMeet(boxAround(a), boxAround(b))
}

/** One uncut shape must not fail a whole city. */
function attempt(clip: () => Polygon[]): Polygon[] | undefined {
  try {
    return clip()
  } catch {
    return undefined
  }
}

/**
 * The polygons that some triangles tile. An edge that two of them share cancels out, and the rest
 * join into rings, which is far quicker than a union. Triangles that overlap give polygons that do.
 */
export function silhouette(triangles: readonly Triangle[]): Polygon[] {
  const places = new Map<string, PlanePoint>()
  const onward = new Map<string, string[]>()
  const keyOf = (point: PlanePoint): string => {
    const key = placeKey(point)
    places.set(key, point)
    return key
  }

  for (const triangle of triangles) {
    const positive = ringArea(triangle) > 0 ? triangle : triangle.toReversed()
    for (const [from, to] of edges(positive.map(keyOf))) {
      const back = onward.get(to) ?? []
      if (back.includes(from)) back.splice(back.indexOf(from), 1)
      else if (from !== to) addTo(onward, from, to)
    }
  }

  const rings: Ring[] = []
  for (const [start, ways] of onward) {
    while (ways.length > 0) {
      const ring: Ring = []
      for (let key = ways.pop(); key; key = key === start ? undefined : onward.get(key)?.pop()) {
        ring.push(places.get(key) ?? [0, 0])
      }
      rings.push(ring)
    }
  }
  const isOutline = (ring: Ring): boolean => ringArea(ring) > 0
  const holes = rings.filter((ring) => !isOutline(ring))
  return nestRings(rings.filter(isOutline), holes)
    .polygons.map(toPolygon)
    .filter((polygon) => polygon !== undefined)
}
