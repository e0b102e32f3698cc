import { addTo } from '@/lib/city/lists'
import { nestRings } from './nesting'
import type { Point } from './point'
import { toPolygon, type Polygon, type Triangle } from './polygon'
import { edges, ringArea, type Ring } from './ring'
import { placeKey } from './space'

/**
 * The polygons that some triangles tile. An edge that two of them share cancels out, and the rest
 * join into rings, which is far quicker than a union. Triangles that overlap give polygons that do.
 */
export function silhouette(triangles: readonly Triangle[]): Polygon[] {
  const places = new Map<string, Point>()
  const onward = new Map<string, string[]>()
  const keyOf = (point: Point): string => {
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
