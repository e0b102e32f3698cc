import clipping from 'polygon-clipping'
import { boxAround, boxesMeet } from './box'
import { toPolygon, type Polygon } from './polygon'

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
