import { boxHolds, cornersOf, type Box } from '@/lib/city/geometry/box'
import { clipLine, clipRing } from '@/lib/city/geometry/clip'
import { withoutRepeats } from '@/lib/city/geometry/line'
import { intersect } from '@/lib/city/geometry/overlay'
import { toPolygon, type Polygon } from '@/lib/city/geometry/polygon'
import { isBuildingOrPart } from './buildings'
import { isLinear } from './kinds'
import { surfacesOf, type Shape } from './shapes'

/** What of a shape lies in a box. */
export function crop(shape: Shape, box: Box): Shape {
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
    tags,
    points: points.filter((point) => boxHolds(box, point)),
    lines: (surfaces.length > polygons.length ? [] : lines)
      .flatMap((line) => clipLine(line, box))
      .map(withoutRepeats)
      .filter((line) => line.length > 1),
    polygons: surfaces.flatMap(cropPolygon),
  }
}
