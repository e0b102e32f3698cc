// The geometry of ISO 13249-3, which GeoPackage and FlatGeobuf share. GeoJSON has no curves or TINs.
import type { Geometry, Position } from 'geojson'
import { flatten } from '@/lib/city/model/shapes'
import { times } from '@/lib/geometry/lists'
import { mix } from '@/lib/geometry/numbers'
import { MOST_CORNERS } from './layer'

export const SHAPE_TYPE = {
  point: 1,
  line: 2,
  polygon: 3,
  multiPoint: 4,
  multiLine: 5,
  multiPolygon: 6,
  collection: 7,
  arcs: 8,
  compoundCurve: 9,
  curvePolygon: 10,
  multiCurve: 11,
  multiSurface: 12,
  polyhedron: 15,
  tin: 16,
  triangle: 17,
}
/** Real shapes are nested four deep at most. */
export const DEEPEST_NESTING = 16
const ARC_STEP = Math.PI / 45
/** An arc is drawn with up to this many corners for each that is stored. */
const ARC_GROWTH = 45

/** A point or a curve has points. Anything else has parts, such as a polygon's rings. */
export interface SimpleShape {
  type: number
  points: Position[]
  parts: SimpleShape[]
}

/** Bounds one shape before it is built, since a few bytes can claim any number of corners. */
export class CornerCount {
  private count = 0

  add(corners: number, type?: number): void {
    this.count += 1 + corners * (type === SHAPE_TYPE.arcs ? ARC_GROWTH : 1)
    if (this.count > MOST_CORNERS) throw new Error('it has too many corners')
  }
}

/** An empty shape is `null`. */
export function toGeometry(shape: SimpleShape): Geometry | null {
  const { type, points, parts } = shape
  const [first] = points
  if (!first && parts.length === 0) return null
  switch (type) {
    case SHAPE_TYPE.point:
      return first ? { type: 'Point', coordinates: first } : null
    case SHAPE_TYPE.multiPoint:
      return { type: 'MultiPoint', coordinates: [shape, ...parts].flatMap((part) => part.points) }
    case SHAPE_TYPE.line:
    case SHAPE_TYPE.arcs:
    case SHAPE_TYPE.compoundCurve:
      return { type: 'LineString', coordinates: lineOf(shape) }
    case SHAPE_TYPE.multiLine:
    case SHAPE_TYPE.multiCurve:
      return { type: 'MultiLineString', coordinates: parts.map(lineOf) }
    case SHAPE_TYPE.polygon:
    case SHAPE_TYPE.curvePolygon:
    case SHAPE_TYPE.triangle:
      return { type: 'Polygon', coordinates: parts.map(lineOf) }
    case SHAPE_TYPE.multiPolygon:
    case SHAPE_TYPE.multiSurface:
    case SHAPE_TYPE.polyhedron:
    case SHAPE_TYPE.tin:
      return { type: 'MultiPolygon', coordinates: parts.map((part) => part.parts.map(lineOf)) }
    case SHAPE_TYPE.collection:
      return {
        type: 'GeometryCollection',
        geometries: parts.flatMap((part) => toGeometry(part) ?? []),
      }
    default:
      throw new Error(`it has the unknown shape type ${type}`)
  }
}

function lineOf({ type, points, parts }: SimpleShape): Position[] {
  if (type === SHAPE_TYPE.compoundCurve) {
    return parts.flatMap((part, index) => lineOf(part).slice(index === 0 ? 0 : 1))
  }
  if (type !== SHAPE_TYPE.arcs) return points
  return points.flatMap((end, index) => {
    const [start, via] = [points[index - 2], points[index - 1]]
    if (index % 2 === 1) return []
    return start && via ? arcThrough(start, via, end) : [end]
  })
}

/** The corners of a circular arc, without its start. One that ends where it starts is a circle. */
export function arcThrough(start: Position, via: Position, end: Position): Position[] {
  const [x0 = 0, y0 = 0, z0] = start
  const fromStart = ([x = 0, y = 0]: Position): [number, number] => [x - x0, y - y0]
  const [[ax, ay], [bx, by]] = [fromStart(via), fromStart(end)]
  const [a2, b2, turn] = [ax * ax + ay * ay, bx * bx + by * by, 2 * (ax * by - ay * bx)]
  if (b2 > 0 && Math.abs(turn) <= 1e-9 * b2) return [via, end]

  const [cx, cy] =
    b2 === 0 ? [ax / 2, ay / 2] : [(by * a2 - ay * b2) / turn, (ax * b2 - bx * a2) / turn]
  const from = Math.atan2(-cy, -cx)
  const leftwards = (Math.atan2(by - cy, bx - cx) - from + 2 * Math.PI) % (2 * Math.PI)
  const sweep = b2 === 0 ? 2 * Math.PI : leftwards - (turn > 0 ? 0 : 2 * Math.PI)
  const steps = Math.max(2, Math.ceil(Math.abs(sweep) / ARC_STEP))
  const radius = Math.hypot(cx, cy)
  const between = times(steps - 1, (index) => {
    const share = (index + 1) / steps
    const angle = from + sweep * share
    const place = [x0 + cx + radius * Math.cos(angle), y0 + cy + radius * Math.sin(angle)]
    return z0 === undefined ? place : [...place, mix(z0, end[2] ?? z0, share)]
  })
  return [...between, end]
}

/** Some programs write a height that they do not know as NaN. */
export function positionOf(x = NaN, y = NaN, z = NaN): Position {
  if (!Number.isFinite(x + y)) throw new Error('it has a coordinate that is not a number')
  return Number.isFinite(z) ? [x, y, z] : [x, y]
}

/** The corners of a shape that is one closed line. */
export function ringOf(geometry: Geometry | null): Position[] | undefined {
  const [line, second] = flatten(geometry).lines
  return line && !second && line.length > 3 && String(line[0]) === String(line.at(-1))
    ? line
    : undefined
}
