import clipping from 'polygon-clipping'
import { boxAround, boxesMeet } from './box'
import { toPolygon, type Polygon } from './polygon'

/** What is left of `subject` outside the cutters. */
export function subtract(subject: Polygon, cutters: readonly Polygon[]): Polygon[] {
  const near = cutters.filter((cutter) => mayOverlap(subject, cutter))
  if (near.length === 0) return [subject]
  return attempt(() => clipping.difference(snap(subject), ...near.map(snap))) ?? [subject]
}

export function intersect(a: Polygon, b: Polygon): Polygon[] {
  if (!mayOverlap(a, b)) return []
  return attempt(() => clipping.intersection(snap(a), snap(b))) ?? []
}

export function mayOverlap([a]: Polygon, [b]: Polygon): boolean {
  return boxesMeet(boxAround(a), boxAround(b))
}

/** The clipper is far more reliable when points that nearly coincide do so exactly. */
function snap(polygon: Polygon): clipping.Polygon {
  const round = (value: number): number => Math.round(value * 1024) / 1024
  return polygon.map((ring) => ring.map(([x, z]) => [round(x), round(z)]))
}

/** The clipper gives up on some degenerate shapes. One uncut shape must not fail a whole city. */
function attempt(clip: () => clipping.MultiPolygon): Polygon[] | undefined {
  try {
    return clip()
      .map(toPolygon)
      .filter((polygon) => polygon !== undefined)
  } catch {
    return undefined
  }
}
