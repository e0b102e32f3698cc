import type { Geometry, Position } from 'geojson'
import * as z from 'zod'
import { parseJsonText, readText } from '@/lib/city/read/files'
import type { CityFeature } from '@/lib/city/source'
import { times } from '@/lib/geometry/lists'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { Coordinate } from './geojson'
import {
  FeatureBudget,
  InvalidFeatures,
  partialAnswer,
  refuseCrowded,
  type LayerRequest,
  type RawLayer,
} from './layer'
import { polygonsOf } from './shapefile'
import { arcThrough, CornerCount, positionOf, SHAPE_TYPE } from './simple-features'

const BEZIER_STEPS = 12

const Point = z.tuple([Coordinate, Coordinate], Coordinate.nullable())
type EsriPoint = z.infer<typeof Point>
/** Each leads from the point before it to its own first point. */
const Curve = z.union([
  z.object({ c: z.tuple([Point, Point]) }),
  z.object({ b: z.tuple([Point, Point, Point]) }),
  z.object({ a: z.tuple([Point, Point, z.number(), z.number()], z.number()) }),
])
const Paths = z.array(z.array(z.union([Point, Curve], 'expected a point or a curve'))).optional()
const SpatialReference = z
  .object({
    latestWkid: z.number().nullish(),
    wkid: z.number().nullish(),
    wkt: z.string().nullish(),
  })
  .transform(({ latestWkid, wkid, wkt }) => (latestWkid ?? wkid)?.toString() ?? wkt ?? undefined)
  .optional()
  .catch(undefined)

const EsriShape = z.object({
  x: Coordinate.optional().catch(undefined),
  y: Coordinate.optional().catch(undefined),
  z: Coordinate.optional().catch(undefined),
  points: z.array(Point).optional(),
  paths: Paths,
  curvePaths: Paths,
  rings: Paths,
  curveRings: Paths,
  hasZ: z.boolean().optional(),
  hasM: z.boolean().optional(),
  spatialReference: SpatialReference,
})
const EsriFeature = z.object({
  attributes: z.record(z.string(), z.unknown()).catch({}),
  geometry: EsriShape.nullish(),
})
const FeatureSet = z.object({
  features: z.array(z.unknown()),
  spatialReference: SpatialReference,
  hasZ: z.boolean().catch(false),
  hasM: z.boolean().catch(false),
  exceededTransferLimit: z.boolean().catch(false),
  transform: z.undefined('the coordinates are quantized; ask for them without that').optional(),
})

export async function readEsriJson(path: string, { report }: LayerRequest): Promise<RawLayer[]> {
  const text = await readText(path)
  refuseCrowded(text, '"geometry"', path)
  const json = parseJsonText(text, path)
  const parsed = FeatureSet.safeParse(Array.isArray(json) ? { features: json } : json)
  if (!parsed.success) {
    throw new UserError(
      `${path} is not a set of features in Esri JSON (${describeProblem(parsed.error)}). ` +
        "Save the answer of the layer's query?where=1=1&outFields=*&f=json.",
    )
  }
  const set = parsed.data
  if (set.exceededTransferLimit) report.warnings.push(partialAnswer(path))

  const [budget, invalid] = [new FeatureBudget(path), new InvalidFeatures(path)]
  let crs = set.spatialReference
  const features = set.features.flatMap((each) => {
    const feature = invalid.attempt((): CityFeature => {
      const { data, error } = EsriFeature.safeParse(each)
      if (error) throw new Error(describeProblem(error))
      crs ??= data.geometry?.spatialReference
      const geometry = data.geometry
        ? geometryOf({ hasZ: set.hasZ, hasM: set.hasM, ...data.geometry })
        : null
      return { type: 'Feature', geometry, properties: data.attributes }
    })
    return feature && budget.admits(feature) ? [feature] : []
  })
  invalid.tell(report)
  return [{ features, crs }]
}

function geometryOf(shape: z.infer<typeof EsriShape>): Geometry | null {
  const { points, paths = shape.curvePaths, rings = shape.curveRings, hasZ, hasM } = shape
  const corners = new CornerCount()
  const place = ([x, y, third]: EsriPoint): Position =>
    positionOf(x, y, hasM && !hasZ ? NaN : (third ?? NaN))

  function lineOf(steps: (EsriPoint | z.infer<typeof Curve>)[]): Position[] {
    const line: Position[] = []
    for (const step of steps) {
      if (Array.isArray(step)) line.push(place(step))
      else {
        corners.add(2, SHAPE_TYPE.arcs)
        line.push(...curveFrom(line.at(-1) ?? [], step, place))
      }
    }
    return line
  }
  if (rings) return { type: 'MultiPolygon', coordinates: polygonsOf(rings.map(lineOf)) }
  if (paths) return { type: 'MultiLineString', coordinates: paths.map(lineOf) }
  if (points) return { type: 'MultiPoint', coordinates: points.map(place) }
  return shape.x === undefined
    ? null
    : { type: 'Point', coordinates: positionOf(shape.x, shape.y, shape.z) }
}

function curveFrom(
  start: Position,
  curve: z.infer<typeof Curve>,
  place: (point: EsriPoint) => Position,
): Position[] {
  const [x0 = NaN, y0 = NaN] = start
  if ('c' in curve) return arcThrough(start, place(curve.c[1]), place(curve.c[0]))
  if ('b' in curve) {
    const [end, first, second] = curve.b
    return times(BEZIER_STEPS, (index) => {
      const [t, s] = [(index + 1) / BEZIER_STEPS, 1 - (index + 1) / BEZIER_STEPS]
      const along = (from: number, axis: 0 | 1): number =>
        s ** 3 * from + 3 * s * t * (s * first[axis] + t * second[axis]) + t ** 3 * end[axis]
      return positionOf(along(x0, 0), along(y0, 1))
    })
  }
  // An arc by its centre. One of an ellipse is drawn as a circle's through the same ends.
  const [end, [cx, cy], , isClockwise] = curve.a
  const from = Math.atan2(y0 - cy, x0 - cx)
  const leftwards = (Math.atan2(end[1] - cy, end[0] - cx) - from + 2 * Math.PI) % (2 * Math.PI)
  const halfway = from + leftwards / 2 + (isClockwise || leftwards === 0 ? Math.PI : 0)
  const radius = Math.hypot(x0 - cx, y0 - cy)
  return arcThrough(
    start,
    positionOf(cx + radius * Math.cos(halfway), cy + radius * Math.sin(halfway)),
    place(end),
  )
}
