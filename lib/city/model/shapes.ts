import type { Geometry, Position } from 'geojson'
import type { Triangles } from '@/lib/city/source'
import { samePlace, withoutRepeats, type Polyline } from '@/lib/geometry/line'
import type { PlanePoint } from '@/lib/geometry/point'
import { toPolygon, type Polygon } from '@/lib/geometry/polygon'
import type { Identity } from './building-ids'
import type { FeatureTags } from './tags'

/** A feature on the map, with its geometry sorted by dimension and cleaned. */
export interface Shape {
  tags: FeatureTags
  /** Only buildings have it. */
  identity?: Identity
  points: PlanePoint[]
  lines: Polyline[]
  polygons: Polygon[]
}

interface Coordinates {
  points: Position[]
  lines: Position[][]
  polygons: Position[][][]
}

export function flatten(geometry: Geometry | null): Coordinates {
  const none: Coordinates = { points: [], lines: [], polygons: [] }
  switch (geometry?.type) {
    case 'Point':
      return { ...none, points: [geometry.coordinates] }
    case 'MultiPoint':
      return { ...none, points: geometry.coordinates }
    case 'LineString':
      return { ...none, lines: [geometry.coordinates] }
    case 'MultiLineString':
      return { ...none, lines: geometry.coordinates }
    case 'Polygon':
      return { ...none, polygons: [geometry.coordinates] }
    case 'MultiPolygon':
      return { ...none, polygons: geometry.coordinates }
    case 'GeometryCollection': {
      const members = geometry.geometries.map(flatten)
      return {
        points: members.flatMap((member) => member.points),
        lines: members.flatMap((member) => member.lines),
        polygons: members.flatMap((member) => member.polygons),
      }
    }
    default:
      return none
  }
}

function isPair(position: Position): position is PlanePoint {
  return position.length >= 2
}

/** Every longitude and latitude in a geometry. */
export function positionsIn(geometry: Geometry | null): PlanePoint[] {
  const { points, lines, polygons } = flatten(geometry)
  return [...points, ...lines.flat(), ...polygons.flat(2)].filter(isPair)
}

export function toShape(
  tags: FeatureTags,
  geometry: Geometry | null,
  project: (position: PlanePoint) => PlanePoint,
): Shape {
  const { points, lines, polygons } = flatten(geometry)
  const place = (positions: Position[]): PlanePoint[] => positions.filter(isPair).map(project)
  return {
    tags,
    points: place(points),
    lines: lines.map((line) => withoutRepeats(place(line))).filter((line) => line.length > 1),
    polygons: polygons
      .map((rings) => toPolygon(rings.map(place)))
      .filter((polygon) => polygon !== undefined),
  }
}

/** The ground that a shape covers. Some exporters write areas as closed lines. */
export function surfacesOf({ polygons, lines }: Shape): Polygon[] {
  if (polygons.length > 0) return polygons
  return lines
    .filter((line) => samePlace(line[0], line.at(-1)))
    .map((line) => toPolygon([line]))
    .filter((polygon) => polygon !== undefined)
}

export function* cornersIn(parts: readonly Triangles[]): Generator<PlanePoint> {
  for (const part of parts) {
    for (let at = 0; at < part.length; at += 3) yield [part[at] ?? 0, part[at + 1] ?? 0]
  }
}
