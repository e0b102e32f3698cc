// Shapes as a table's cell holds them: WKT, GeoJSON, or the hexadecimal WKB that PostGIS exports.
import type { Geometry } from 'geojson'
import { parseFeature } from '@/lib/city/read/vector/geojson'
import {
  DEEPEST_NESTING,
  positionOf,
  SHAPE_TYPE,
  toGeometry,
  type SimpleShape,
} from '@/lib/city/read/vector/simple-features'
import { parseWkb } from '@/lib/city/read/vector/wkb'
import { isJsonObject, parseJson } from '@/lib/protocol/json'

const { point, line, polygon, multiPoint, multiLine, multiPolygon, multiCurve, multiSurface } =
  SHAPE_TYPE
/** Each type's code, and that of the parts that it need not name. */
const WKT_TYPES: Record<string, [type: number, part?: number]> = {
  POINT: [point],
  LINESTRING: [line],
  POLYGON: [polygon, line],
  MULTIPOINT: [multiPoint, point],
  MULTILINESTRING: [multiLine, line],
  MULTIPOLYGON: [multiPolygon, polygon],
  GEOMETRYCOLLECTION: [SHAPE_TYPE.collection],
  CIRCULARSTRING: [SHAPE_TYPE.arcs],
  COMPOUNDCURVE: [SHAPE_TYPE.compoundCurve, line],
  CURVEPOLYGON: [SHAPE_TYPE.curvePolygon, line],
  MULTICURVE: [multiCurve, line],
  MULTISURFACE: [multiSurface, polygon],
}
const SRID = /^\s*SRID=(\d+);/i
const WKT = new RegExp(
  `^\\s*(SRID=\\d+;)?\\s*(${Object.keys(WKT_TYPES).join('|')})\\s*Z?M?\\s*\\(`,
  'i',
)
const GEOJSON = /^\s*\{.*["'](coordinates|geometries)["']/s
const HEX_WKB = /^(\\x)?0[01][\da-f]{40,}$/i
const WKT_TOKEN = /[a-z]+|[(),]|[-+.\d][-+.\de]*/gi

export function isShapeText(text: string): boolean {
  return [WKT, GEOJSON, HEX_WKB].some((form) => form.test(text))
}

/** The EPSG code that a shape starts with, if it does. */
export function systemIn(text: string): string | undefined {
  const code = SRID.exec(text)?.[1]
  return Number(code) > 0 ? code : undefined
}

/** Returns `null` for anything but a whole shape. */
export function parseShape(text: string): Geometry | null {
  try {
    if (WKT.test(text)) return toGeometry(parseWkt(text.replace(SRID, '')))
    if (HEX_WKB.test(text)) return parseWkb(Buffer.from(text.replace('\\x', ''), 'hex'))
    // Python prints its dictionaries with single quotes.
    const json = parseJson(text) ?? parseJson(text.replaceAll("'", '"'))
    return parseFeature(
      isJsonObject(json) && json.type === 'Feature' ? json : { type: 'Feature', geometry: json },
    ).geometry
  } catch {
    return null
  }
}

function parseWkt(text: string): SimpleShape {
  const tokens = text.toUpperCase().match(WKT_TOKEN) ?? []
  let next = 0
  const takes = (pattern: RegExp): boolean => pattern.test(tokens[next] ?? '') && ++next > 0
  const isNumberNext = (): boolean => /^[-+.\d]/.test(tokens[next] ?? '')

  function shapeOf(implied: number | undefined, depth: number): SimpleShape {
    const named = WKT_TYPES[tokens[next]?.replace(/Z?M?$/, '') ?? '']
    if (named) next++
    const [type, part] = named ?? Object.values(WKT_TYPES).find(([code]) => code === implied) ?? []
    if (type === undefined || depth > DEEPEST_NESTING) throw new Error('unknown shape')
    const shape: SimpleShape = { type, points: [], parts: [] }
    takes(/^(ZM?|M)$/)
    if (takes(/^EMPTY$/)) return shape
    if (!takes(/\(/)) throw new Error('no opening bracket')
    do {
      const numbers: number[] = []
      while (isNumberNext()) numbers.push(Number(tokens[next++]))
      if (numbers.length > 0) shape.points.push(positionOf(numbers[0], numbers[1]))
      else shape.parts.push(shapeOf(part, depth + 1))
    } while (takes(/,/))
    if (!takes(/\)/)) throw new Error('no closing bracket')
    return shape
  }
  return shapeOf(undefined, 0)
}
