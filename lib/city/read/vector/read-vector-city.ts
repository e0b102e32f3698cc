import { basename, extname } from 'node:path'
import type { Position } from 'geojson'
import { isBuildingOrPart } from '@/lib/city/model/buildings'
import { metresPerDegree, sizeInMetres } from '@/lib/city/model/map-frame'
import { flatten, positionsIn } from '@/lib/city/model/shapes'
import { readTags } from '@/lib/city/model/tags'
import { hasOsmId } from '@/lib/city/read/credit'
import type { Crs } from '@/lib/city/read/crs'
import type { Input } from '@/lib/city/read/file-format'
import type { ModelContents } from '@/lib/city/read/models/model-contents'
import { themeOf, type Theme } from '@/lib/city/read/themes'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { boxAround } from '@/lib/geometry/box'
import { areaVector, facetsOf, pack, type Facet, type Vertex } from '@/lib/geometry/space'
import type { VectorFormat } from './formats'
import { mostHaveHeights, tagHeights, type HeightOptions } from './heights'
import { readVectors } from './read-vectors'

export interface VectorOptions extends HeightOptions {
  crs: Crs | undefined
  /** There is no other file. */
  isAlone: boolean
  report: Report
}

const SMALLEST_WALL_M2 = 2

/** Reads GeoJSON or a shapefile as features with OpenStreetMap tags. */
export async function readVectorCity(
  { path, format }: Input<VectorFormat>,
  options: VectorOptions,
): Promise<ModelContents> {
  const { report, isAlone } = options
  const [raw] = await readVectors({ path, format }, options, report)
  if (!raw) return { features: [], models: [] }
  const { features, crs } = raw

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

/** The keys that say what something is in OpenStreetMap. */
const MAIN_KEYS = (
  'aeroway amenity area:highway barrier boundary highway historic landuse ' +
  'leisure man_made military natural place power public_transport railway route tourism water waterway'
).split(' ')
/** Keys that may say what a building is used for. */
const USE_KEYS = ['amenity', 'historic', 'landuse', 'place', 'tourism']
/** Geofabrik's shapefiles keep a tag's value in `fclass`, and its key in the file's name. */
const GEOFABRIK_KEYS: [file: RegExp, keys: string[]][] = [
  [/buildings/, ['building']],
  [/roads/, ['highway']],
  [/railways/, ['railway']],
  [/waterways/, ['waterway']],
  [/landuse/, ['landuse', 'leisure', 'natural']],
  [/natural/, ['natural']],
  [/transport/, ['highway']],
]
/** A larger polygon with no tags is a boundary or a lake. */
const LARGEST_BUILDING_M = 1000

/**
 * Gives OpenStreetMap tags to the features that have none, and returns the buildings' properties.
 * A file that comes alone holds the buildings, even if it is called "Hyde Park".
 */
function classify(
  features: readonly CityFeature[],
  { path, isAlone }: { path: string; isAlone: boolean },
  { warnings }: Report,
): Record<string, unknown>[] {
  const file = basename(path, extname(path))
  // Areas with heights of their own are buildings, whatever their file and their other fields say.
  const areas = features.filter(({ geometry }) => flatten(geometry).polygons.length > 0)
  const isBuilt =
    !features.some(hasOsmId) && mostHaveHeights(areas.map(({ properties }) => properties ?? {}))
  const theme = isAlone || isBuilt ? undefined : themeOf(file)
  const guesses = { building: 0, theme: 0, vast: 0 }

  for (const feature of features.filter((each) => !hasMainTag(each, isBuilt))) {
    const properties = (feature.properties ??= {})
    const { fclass } = properties
    const keys = GEOFABRIK_KEYS.find(([pattern]) => pattern.test(file))?.[1]
    const themed = theme && tagsByTheme(theme, feature)
    if (keys && typeof fclass === 'string') {
      for (const key of keys) properties[key] = fclass
    } else if (themed) {
      Object.assign(properties, themed)
      guesses.theme++
    } else if (!theme && !hasOsmId(feature) && flatten(feature.geometry).polygons.length > 0) {
      const isVast =
        Math.min(...sizeInMetres(boxAround(positionsIn(feature.geometry)))) > LARGEST_BUILDING_M
      if (!isVast) properties.building = 'yes'
      guesses[isVast ? 'vast' : 'building']++
    }
  }

  const untagged = (count: number, noun: string): string => `${counted(count, noun)} in ${path}`
  if (guesses.building > 0) {
    warnings.push(`Guessed that ${untagged(guesses.building, 'untagged polygon')} are buildings.`)
  }
  if (theme && guesses.theme > 0) {
    warnings.push(
      `Guessed by its name that ${untagged(guesses.theme, 'feature')} are ${theme.name}.`,
    )
  }
  if (guesses.vast > 0) {
    warnings.push(`Skipped ${untagged(guesses.vast, 'untagged polygon')}, too large for buildings.`)
  }
  return features.flatMap(({ properties }) =>
    properties && isBuildingOrPart(readTags(properties)) ? [properties] : [],
  )
}

/** A council's `LANDUSE: "Residential"` only looks like a tag, whose values have no capitals. */
function hasMainTag({ properties }: CityFeature, isBuilt: boolean): boolean {
  const entries = Object.entries(properties ?? {})
  const isCapitalised = (key: string): boolean =>
    entries.some(([name, value]) => name.toLowerCase() === key && /\p{Lu}/u.test(String(value)))
  const tags = readTags(properties)
  if (tags.has('building') || tags.has('building:part')) return true
  return MAIN_KEYS.some(
    (key) =>
      /^[a-z_:;-]{2,}$/.test(tags.get(key) ?? '') &&
      !isCapitalised(key) &&
      !(isBuilt && USE_KEYS.includes(key)),
  )
}

function tagsByTheme(theme: Theme, { geometry }: CityFeature): Record<string, string> | undefined {
  const { polygons, lines } = flatten(geometry)
  if (polygons.length > 0) return theme.area
  return lines.length > 0 ? theme.line : geometry ? theme.point : undefined
}
