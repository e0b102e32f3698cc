import type { Position } from 'geojson'
import { areaVector, facetsOf, pack, type Facet, type Vertex } from '@/lib/city/geometry/space'
import { isBuildingOrPart } from '@/lib/city/model/buildings'
import { metresPerDegree } from '@/lib/city/model/map-frame'
import { flatten } from '@/lib/city/model/shapes'
import { readTags } from '@/lib/city/model/tags'
import type { Crs } from '@/lib/city/read/crs'
import type { Input } from '@/lib/city/read/gather'
import type { ModelContents } from '@/lib/city/read/models/city-objects'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { classify } from './classify'
import { readGeoJson } from './geojson'
import { tagHeights, type HeightOptions } from './heights'
import { readShapefile } from './shapefile'
import { toLonLat } from './to-lon-lat'

export interface VectorOptions extends HeightOptions {
  crs: Crs | undefined
  /** There is no other file. */
  isAlone: boolean
  report: Report
}

const SMALLEST_WALL_M2 = 2

/** Reads GeoJSON or a shapefile as features with OpenStreetMap tags. */
export async function readVectorCity(
  { path, format }: Input,
  options: VectorOptions,
): Promise<ModelContents> {
  const { report, isAlone } = options
  const raw = await (format === 'shapefile' ? readShapefile : readGeoJson)(path, report)
  const { features, crs } = toLonLat(raw, path, options.crs, report)
  report.read.push(`${path}: ${counted(features.length, 'feature')}, in ${crs.name}`)

  const buildings = classify(features, { path, isAlone }, report)
  const isMappedInFeet = (crs.unitM ?? 1) < 0.5
  if (buildings.length > 0)
    tagHeights(buildings, { ...options, name: path, isMappedInFeet }, report)
  const placeless = features.filter(({ geometry }) => !geometry).length
  if (placeless > 0) {
    report.warnings.push(`Skipped ${counted(placeless, 'feature')} with no geometry in ${path}.`)
  }

  const contents: ModelContents = { features: [], models: [], credit: raw.credit }
  for (const feature of features.filter(({ geometry }) => geometry)) {
    const facets = asModel(feature)
    if (facets) contents.models.push({ tags: { building: 'yes' }, parts: [pack(facets)] })
    else contents.features.push(feature)
  }
  return contents
}

/** A building with walls among its polygons is a 3D model. Mere heights at its corners are not. */
function asModel({ geometry, properties }: CityFeature): Facet[] | undefined {
  const { polygons } = flatten(geometry)
  const is3d = (position: Position): position is Vertex => position.length > 2
  const faces = polygons.map((rings) => rings.map((ring) => ring.filter(is3d)))
  const origin = faces[0]?.[0]?.[0]
  if (!origin || faces.length < 3 || !isBuildingOrPart(readTags(properties))) return undefined

  const [east, north] = metresPerDegree(origin[1])
  const hasWall = faces.some(([outline = []]) => {
    const [x, y, z] = areaVector(
      outline.map((corner) => [
        (corner[0] - origin[0]) * east,
        (corner[1] - origin[1]) * north,
        corner[2],
      ]),
    )
    return Math.hypot(x, y) > Math.max(SMALLEST_WALL_M2, Math.abs(z) * 10)
  })
  return hasWall ? faces.flatMap((rings) => facetsOf(rings, [east, north, 1])) : undefined
}
