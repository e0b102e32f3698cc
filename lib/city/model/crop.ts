import { boxHolds, cornersOf, type BoundingBox } from '@/lib/geometry/box'
import { withoutRepeats, type Polyline } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { intersect } from '@/lib/geometry/overlay'
import { between, type PlanePoint } from '@/lib/geometry/point'
import { edges, toPolygon, type Polygon, type Ring } from '@/lib/geometry/polygon'
import { isBuildingOrPart } from './buildings'
import { isLinear } from './drawn-features'
import { surfacesOf, type Shape } from './shapes'

/** What of a shape lies in a box. */
export function crop(shape: Shape, box: BoundingBox): Shape {
  const { tags, points, lines, polygons } = shape
  const holdsAll = (list: readonly Shape['points'][]): boolean =>
    list.every((each) => each.every((point) => boxHolds(box, point)))
  if (holdsAll([points, ...lines, ...polygons.map(([outline]) => outline)])) return shape

  // A closed line must become an area first, since it will not be closed once it is cut.
  const surfaces = isLinear(tags) ? polygons : surfacesOf(shape)
  const cropPolygon = (polygon: Polygon): Polygon[] =>
    // The quick way leaves slivers along the edge, which would stand up as walls.
    isBuildingOrPart(tags)
      ? intersect(polygon, [cornersOf(box)])
      : [toPolygon(polygon.map((ring) => clipRing(ring, box)))].filter((each) => each !== undefined)
  return {
    ...shape,
    points: points.filter((point) => boxHolds(box, point)),
    lines: (surfaces.length > polygons.length ? [] : lines)
      .flatMap((line) => clipLine(line, box))
      .map(withoutRepeats)
      .filter((line) => line.length > 1),
    polygons: surfaces.flatMap(cropPolygon),
  }
}

/** How far inside one side of a box a point is. */
type HalfPlane = (point: PlanePoint) => number

function sidesOf({ minX, minZ, maxX, maxZ }: BoundingBox): HalfPlane[] {
  return [([x]) => x - minX, ([x]) => maxX - x, ([, z]) => z - minZ, ([, z]) => maxZ - z]
}

function crossing(a: PlanePoint, b: PlanePoint, depth: HalfPlane): PlanePoint {
  return between(a, b, depth(a) / (depth(a) - depth(b)))
}

/** The stretches of a line that lie in a box. */
export function clipLine(line: Polyline, box: BoundingBox): Polyline[] {
  return sidesOf(box).reduce(
    (lines, depth) => lines.flatMap((each) => stretchesWithin(each, depth)),
    [line],
  )
}

function stretchesWithin(line: Polyline, depth: HalfPlane): Polyline[] {
  const found: Polyline[] = [line.slice(0, 1).filter((start) => depth(start) >= 0)]
  for (const [a, b] of pairs(line)) {
    const [wasIn, isIn] = [depth(a) >= 0, depth(b) >= 0]
    if (isIn && !wasIn) found.push([])
    if (isIn !== wasIn) found.at(-1)?.push(crossing(a, b, depth))
    if (isIn) found.at(-1)?.push(b)
  }
  return found.filter((stretch) => stretch.length > 1)
}

/** Sutherland–Hodgman. A ring that leaves and returns stays one ring, joined along the box's side. */
export function clipRing(ring: Ring, box: BoundingBox): Ring {
  return sidesOf(box).reduce(
    (rest, depth) =>
      edges(rest).flatMap(([a, b]) => [
        ...(depth(a) >= 0 ? [a] : []),
        ...(depth(a) >= 0 !== depth(b) >= 0 ? [crossing(a, b, depth)] : []),
      ]),
    ring,
  )
}
