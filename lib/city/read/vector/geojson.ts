import type { Geometry } from 'geojson'
import * as z from 'zod'
import { parseJsonText, readText } from '@/lib/city/read/files'
import type { CityFeature, Report } from '@/lib/city/source'
import { isJsonObject } from '@/lib/protocol/json'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { InvalidFeatures, partialAnswer, refuseCrowded, type RawLayer } from './layer'

const RECORD_SEPARATOR = '\x1e'

const NumberAsText = z
  .string()
  .regex(/^-?\d+([.,]\d+)?$/)
  .transform((text) => Number(text.replace(',', '.')))
export const Coordinate = z.union([z.number(), NumberAsText], 'expected a number')
const Position = z.array(Coordinate)
const Positions = z.array(Position)

const AnyGeometry: z.ZodType<Geometry> = z.discriminatedUnion('type', [
  z.object({ type: z.literal('Point'), coordinates: Position }),
  z.object({ type: z.literal('MultiPoint'), coordinates: Positions }),
  z.object({ type: z.literal('LineString'), coordinates: Positions }),
  z.object({ type: z.literal('MultiLineString'), coordinates: z.array(Positions) }),
  z.object({ type: z.literal('Polygon'), coordinates: z.array(Positions) }),
  z.object({ type: z.literal('MultiPolygon'), coordinates: z.array(z.array(Positions)) }),
  z.object({
    type: z.literal('GeometryCollection'),
    geometries: z.array(z.lazy(() => AnyGeometry)),
  }),
])

const Feature = z.object({
  type: z.literal('Feature'),
  id: z.union([z.string(), z.number()]).optional().catch(undefined),
  geometry: AnyGeometry.nullable().default(null),
  properties: z.record(z.string(), z.unknown()).nullable().catch(null),
})

const Credit = z.string().trim().min(1).optional().catch(undefined)

export const CrsMember = z
  .union([
    z.string(),
    z
      .object({ properties: z.object({ name: z.string() }) })
      .transform((crs) => crs.properties.name),
    z
      .object({ properties: z.object({ code: z.coerce.string() }) })
      .transform((crs) => crs.properties.code),
  ])
  .optional()
  .catch(undefined)

const Collection = z.object({
  features: z.array(z.unknown()),
  attribution: Credit,
  copyright: Credit,
  crs: CrsMember,
  exceededTransferLimit: z.boolean().catch(false),
  properties: z.object({ exceededTransferLimit: z.boolean() }).optional().catch(undefined),
})

export async function readGeoJson(path: string, report: Report): Promise<RawLayer> {
  const text = await readText(path)
  refuseCrowded(text, '"Feature"', path)
  const collection = Collection.safeParse(asCollection(parseWholeOrLines(text, path)))
  if (!collection.success) {
    throw new UserError(`${path} is not GeoJSON: it has no FeatureCollection or Feature.`)
  }
  const { attribution, copyright, crs, exceededTransferLimit, properties } = collection.data
  if (exceededTransferLimit || properties?.exceededTransferLimit)
    report.warnings.push(partialAnswer(path))

  const invalid = new InvalidFeatures(path)
  const features = collection.data.features.flatMap(
    (each) => invalid.attempt(() => parseFeature(each)) ?? [],
  )
  invalid.tell(report)
  // Map servers write a national grid in either order.
  const order = crs && !/4326|84h?$/i.test(crs) ? 'unsure' : undefined
  return { features, credit: attribution ?? copyright, crs, order }
}

export function parseFeature(json: unknown): CityFeature {
  const { data, error } = Feature.safeParse(json)
  if (error) throw new Error(describeProblem(error))
  return data
}

/** A GeoJSON sequence has one feature a line, perhaps after a record separator. */
function parseWholeOrLines(text: string, path: string): unknown {
  const lines = text.replaceAll(RECORD_SEPARATOR, '')
  if (!/^\s*\{.*\}[ \t]*\r?\n\s*\{/.test(lines.slice(0, 2 ** 20))) return parseJsonText(lines, path)
  return lines
    .split('\n')
    .flatMap((line, at) => (line.trim() ? [parseJsonText(line, `Line ${at + 1} of ${path}`)] : []))
}

function asCollection(json: unknown): unknown {
  if (Array.isArray(json)) return { features: json }
  return isJsonObject(json) && json.type === 'Feature' ? { ...json, features: [json] } : json
}
