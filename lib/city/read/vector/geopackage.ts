import type { Geometry } from 'geojson'
import * as z from 'zod'
import { damaged } from '@/lib/city/read/files'
import type { CityFeature } from '@/lib/city/source'
import type { BoundingBox } from '@/lib/geometry/box'
import { UserError } from '@/lib/protocol/problem'
import { FeatureBudget, InvalidFeatures, NoShapes, type LayerRequest, type RawLayer } from './layer'
import { quoted, withSqliteFile, type SqliteFile } from './sqlite-file'
import { parseWkb } from './wkb'

const MOST_LAYERS = 1000
/** By the three bits that say which envelope comes before the shape. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64]
/** GDAL's mark for a layer with no coordinate system. */
const UNDEFINED_SYSTEM = 99_999

const Content = z.object({ table_name: z.string(), data_type: z.string() })
const ShapeColumn = z
  .object({ table_name: z.string(), column_name: z.string(), srs_id: z.number() })
  .transform((row) => ({ name: row.table_name, column: row.column_name, systemId: row.srs_id }))
type ShapeColumn = z.infer<typeof ShapeColumn>
const System = z.object({
  srs_id: z.number(),
  organization: z.string().catch(''),
  organization_coordsys_id: z.number().catch(0),
  definition: z.string().catch('undefined'),
  definition_12_063: z.string().catch('undefined'),
})

export function readGeoPackage(path: string, request: LayerRequest): Promise<RawLayer[]> {
  const budget = new FeatureBudget(path, true)

  function readLayer(file: SqliteFile, table: ShapeColumn, crs: string | undefined): RawLayer {
    const { name, column } = table
    const box = request.boxFor({ crs, count: file.count(name) })
    const invalid = new InvalidFeatures(`${path} (${name})`)
    const features: CityFeature[] = []
    for (const row of file.rows(name, { blob: column, where: box && within(file, table, box) })) {
      const { [column]: blob, ...properties } = row
      const geometry = invalid.attempt(() => (blob instanceof Buffer ? parseShape(blob) : null))
      if (geometry === undefined) continue
      const feature: CityFeature = { type: 'Feature', geometry, properties }
      if (budget.admits(feature, box)) features.push(feature)
    }
    invalid.tell(request.report)
    return { name, features, crs }
  }

  return withSqliteFile(path, (file) => {
    const systems = listOf(file, 'gpkg_spatial_ref_sys', System)
    return request
      .pick(layersIn(file, path, request))
      .map((table) =>
        readLayer(file, table, crsOf(systems.find((each) => each.srs_id === table.systemId))),
      )
  }).catch(damaged(path, 'as a GeoPackage'))
}

function listOf<Row>(file: SqliteFile, table: string, schema: z.ZodType<Row>): Row[] {
  if (file.kindOf(table) !== 'stored') return []
  // Some programs list every coordinate system that there is.
  if (file.count(table) > MOST_LAYERS * 20) throw new Error(`its ${table} is too long`)
  return [...file.rows(table)].flatMap((row) => schema.safeParse(row).data ?? [])
}

function layersIn(file: SqliteFile, path: string, { report }: LayerRequest): ShapeColumn[] {
  const listed = listOf(file, 'gpkg_geometry_columns', ShapeColumn)
  if (listed.length > MOST_LAYERS)
    throw new UserError(
      `${path} has over ${MOST_LAYERS} layers. Export those that you want to show.`,
    )
  const layers = listed.filter(({ name }) => file.kindOf(name) === 'stored')
  const notes = [
    ...listed
      .filter((layer) => !layers.includes(layer))
      .map(
        ({ name }) => `"${name}" is a view, not a table. Save it as a layer of its own with QGIS.`,
      ),
    ...listOf(file, 'gpkg_contents', Content)
      .filter((content) => /tiles|coverage/.test(content.data_type))
      .map(
        (content) =>
          `"${content.table_name}" is a raster. Save it as a GeoTIFF with QGIS or gdal_translate.`,
      ),
  ]
  if (layers.length === 0)
    throw new NoShapes([`${path} has no layers of shapes in it.`, ...notes].join(' '))
  for (const note of notes) report.warnings.push(`Skipped a layer of ${path}: ${note}`)
  return layers
}

function crsOf(system: z.infer<typeof System> | undefined): string | undefined {
  if (!system || system.srs_id <= 0 || system.srs_id === UNDEFINED_SYSTEM) return undefined
  if (/^(epsg|esri)$/i.test(system.organization)) return `EPSG:${system.organization_coordsys_id}`
  return [system.definition, system.definition_12_063].find((text) =>
    /^\s*(?!LOCAL_CS|ENGCRS)\w+\[/.test(text),
  )
}

/** A condition that uses the layer's spatial index, if it has one. */
function within(
  file: SqliteFile,
  { name, column }: ShapeColumn,
  box: BoundingBox,
): string | undefined {
  const index = `rtree_${name}_${column}`
  if (file.kindOf(index) !== 'index') return undefined
  return `rowid IN (SELECT id FROM ${quoted(index)} WHERE maxx >= ${box.minX} AND minx <= ${box.maxX}
    AND maxy >= ${box.minZ} AND miny <= ${box.maxZ})`
}

function parseShape(blob: Buffer): Geometry | null {
  const envelopeBytes = ENVELOPE_BYTES[((blob[3] ?? 0) >> 1) & 7]
  if (blob.toString('latin1', 0, 2) !== 'GP' || envelopeBytes === undefined) {
    throw new Error('its shape has no GeoPackage header')
  }
  return parseWkb(blob.subarray(8 + envelopeBytes))
}
