import type { Geometry } from 'geojson'
import * as z from 'zod'
import { parseJsonText, readText } from '@/lib/city/read/files'
import type { Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { isJsonObject } from '@/lib/protocol/json'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import type { RawFeatures } from './to-lon-lat'

const RECORD_SEPARATOR = '\x1e'
/** More would run out of memory, and take half a minute to find that out. */
const MOST_FEATURES = 500_000

const NumberAsText = z
  .string()
  .regex(/^-?\d+([.,]\d+)?$/)
  .transform((text) => Number(text.replace(',', '.')))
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
    .catch(undefined),
})

export async function readGeoJson(path: string, { warnings }: Report): Promise<RawFeatures> {
  const text = await readText(path)
  if ((text.match(/"Feature"/g)?.length ?? 0) > MOST_FEATURES) {
    throw new UserError(
      `${path} has over ${counted(MOST_FEATURES, 'feature')}. Export only the district that you want to show.`,
    )
  }
  const collection = Collection.safeParse(asCollection(parseWholeOrLines(text, path)))
  if (!collection.success) {
    throw new UserError(`${path} is not GeoJSON: it has no FeatureCollection or Feature.`)
  }
  const { attribution, copyright, crs } = collection.data

  const results = collection.data.features.map((feature) => Feature.safeParse(feature))
  const features = results.flatMap((result) => result.data ?? [])

  const firstBad = results.findIndex((result) => !result.success)
  const error = results[firstBad]?.error
  if (error) {
    const cause = `feature ${firstBad + 1}, ${describeProblem(error)}`
    if (features.length === 0) throw new UserError(`${path} has no valid features (${cause}).`)
    const skipped = counted(results.length - features.length, 'invalid feature')
    warnings.push(`Skipped ${skipped} in ${path} (${cause}).`)
  }
  return { features, credit: attribution ?? copyright, crs }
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
