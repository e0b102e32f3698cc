import type { Geometry } from 'geojson'
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser'
import * as z from 'zod'
import { positionsIn } from '@/lib/city/model/shapes'
import type { CityFeature } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { isJsonObject, parseJson } from '@/lib/protocol/json'
import { describeProblem, UserError } from '@/lib/protocol/problem'

export interface GeoJsonFile {
  features: CityFeature[]
  credit?: string
  warnings: string[]
}

const NumberAsText = z
  .string()
  .regex(/^-?\d+(\.\d+)?$/)
  .transform(Number)
const Position = z.array(z.union([z.number(), NumberAsText], 'expected a number'))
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

const Collection = z.object({
  features: z.array(z.unknown()),
  attribution: Credit,
  copyright: Credit,
  crs: z
    .object({ properties: z.object({ name: z.string() }) })
    .optional()
    .catch(undefined),
})

/** Returns `undefined` for JSON that is something else. `name` is the file's, for messages. */
export function parseGeoJson(text: string, name: string): GeoJsonFile | undefined {
  const collection = Collection.safeParse(
    asCollection(parseJson(text) ?? parseLeniently(text, name)),
  )
  if (!collection.success) return undefined
  const { attribution, copyright, crs } = collection.data

  const results = collection.data.features.map((feature) => Feature.safeParse(feature))
  const features = results.flatMap((result) => result.data ?? [])
  refuseProjected(features, name, crs?.properties.name)

  const warnings = []
  const firstBad = results.findIndex((result) => !result.success)
  const error = results[firstBad]?.error
  if (error) {
    const cause = `feature ${firstBad + 1}, ${describeProblem(error)}`
    if (features.length === 0) throw new UserError(`${name} has no valid features (${cause}).`)
    const skipped = counted(results.length - features.length, 'invalid feature')
    warnings.push(`Skipped ${skipped} in ${name} (${cause}).`)
  }
  return { features, credit: attribution ?? copyright, warnings }
}

function asCollection(json: unknown): unknown {
  if (Array.isArray(json)) return { features: json }
  return isJsonObject(json) && json.type === 'Feature' ? { ...json, features: [json] } : json
}

/** Slower, but it takes comments and trailing commas, and knows where a mistake is. */
function parseLeniently(text: string, name: string): unknown {
  if (text.trim() === '') throw new UserError(`${name} is empty.`)
  if (!/^\s*[{[/]/.test(text)) {
    throw new UserError(`${name} is not GeoJSON. Convert it first, such as with ogr2ogr or osmium.`)
  }
  const errors: ParseError[] = []
  const json: unknown = parse(withoutNotANumber(text), errors, { allowTrailingComma: true })
  const [first] = errors
  if (!first) return json

  const lines = text.slice(0, first.offset).split(/\r\n?|\n/)
  const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`
  const isCutShort = first.offset + first.length >= text.trimEnd().length
  const words = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase()
  const hint = isCutShort ? ' The file may have been cut short.' : ''
  throw new UserError(`${name} is not valid JSON: ${words} at ${place}.${hint}`)
}

/** Python writes a missing value as NaN, which JSON does not have. Offsets stay as they were. */
function withoutNotANumber(text: string): string {
  return text.replace(/"(?:[^"\\]|\\.)*"|NaN|-?Infinity/g, (token) =>
    token.startsWith('"') ? token : '""'.padEnd(token.length),
  )
}

function refuseProjected(features: CityFeature[], name: string, system?: string): void {
  for (const { geometry } of features) {
    const stray = positionsIn(geometry).find(([x, y]) => Math.abs(x) > 180 || Math.abs(y) > 90)
    if (!stray) continue
    const example = `${stray[0]}, ${stray[1]}`
    if (Math.abs(stray[0]) <= 90 && Math.abs(stray[1]) <= 180) {
      throw new UserError(`${name} has latitude first (${example}). GeoJSON puts longitude first.`)
    }
    throw new UserError(
      `${name} has projected coordinates (${system ?? example}), not longitude and latitude. ` +
        'Export it as WGS 84 (EPSG:4326), such as with: ogr2ogr -t_srs EPSG:4326 out.geojson in.geojson',
    )
  }
}
