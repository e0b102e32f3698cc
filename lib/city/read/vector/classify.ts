import { isBuildingOrPart } from '@/lib/city/model/buildings'
import { isDrawn } from '@/lib/city/model/drawn-features'
import { sizeInMetres } from '@/lib/city/model/map-frame'
import { flatten, positionsIn } from '@/lib/city/model/shapes'
import { readTags } from '@/lib/city/model/tags'
import { hasOsmId } from '@/lib/city/read/credit'
import { namesBuildings, themeOf, type Theme } from '@/lib/city/read/themes'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted, plainName } from '@/lib/city/wording'
import { boxAround } from '@/lib/geometry/box'
import { highest, least, quantile } from '@/lib/geometry/numbers'
import type { Properties } from './fields'
import { mostHaveHeights } from './heights'
import type { VectorLayer } from './read-vectors'
import { ringOf } from './simple-features'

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

/** In English, Swedish, German, Dutch and French. */
const SHEET_WORDS =
  /\b(index|sheets?|tiles|tileindex|grid|extents?|aoi|coverage|kartblad|rutnat|rutor|indexrutor|blattschnitte?|kacheln?|kachelubersicht|bladindeling|kaartbladen|dalles|emprise)\b/
const RECTANGLE_CORNERS = 5
const SMALLEST_SHEET_M = 90
/** A plain rectangle this wide each way, and nothing else in the layer, is no building. */
const LARGEST_PLAIN_BUILDING_M = 240

/** What a layer's name and shapes say that its untagged areas are. */
export type LayerKind = 'buildings' | 'sheets' | 'unknown' | 'no areas' | Theme

export function kindOf({ name, features }: VectorLayer): LayerKind {
  const areas = features.filter(({ geometry }) => flatten(geometry).polygons.length > 0)
  if (isBuilt(features)) return 'buildings'
  const untagged = areas.filter((each) => !hasMainTag(each, false) && !hasOsmId(each))
  if (untagged.length > 0 && untagged.length === areas.length && areSheets(areas, name))
    return 'sheets'
  if (untagged.length > 0 && namesBuildings(name)) return 'buildings'
  return themeOf(name) ?? (untagged.length > 0 ? 'unknown' : 'no areas')
}

/** Areas with heights of their own are buildings, whatever their file and their other fields say. */
function isBuilt(features: readonly CityFeature[]): boolean {
  const areas = features.filter(({ geometry }) => flatten(geometry).polygons.length > 0)
  return (
    !features.some(hasOsmId) && mostHaveHeights(areas.map(({ properties }) => properties ?? {}))
  )
}

/** A delivery often comes with the outlines of its map sheets, or of the area that was ordered. */
function areSheets(areas: CityFeature[], name: string): boolean {
  const corners = areas.map(({ geometry }) => positionsIn(geometry))
  const widths = corners.map((each) => Math.min(...sizeInMetres(boxAround(each))))
  if (quantile(widths, 0.5) < SMALLEST_SHEET_M) return false
  if (SHEET_WORDS.test(plainName(name))) return true
  const isPlain = corners.every((each) => each.length <= RECTANGLE_CORNERS)
  const areAlike = areas.length > (isPlain ? 1 : 9) && highest(widths) < least(widths) * 1.05
  return areAlike || (isPlain && least(widths) > LARGEST_PLAIN_BUILDING_M)
}

/** A CAD drawing has no areas, and draws its buildings as closed lines. */
export function fillOutlines(features: readonly CityFeature[]): void {
  if (features.some(({ geometry }) => flatten(geometry).polygons.length > 0)) return
  const outlines = features.filter(
    (each) => ringOf(each.geometry) && !hasMainTag(each, false) && !hasOsmId(each),
  )
  if (outlines.length < features.length / 2) return
  for (const each of outlines)
    each.geometry = { type: 'Polygon', coordinates: [ringOf(each.geometry) ?? []] }
}

/** Gives OpenStreetMap tags to the features that have none, and returns the buildings' properties. */
export function classify(
  { name, label, features }: VectorLayer,
  theme: Theme | undefined,
  { warnings }: Report,
): Properties[] {
  const hasHeights = isBuilt(features)
  const guesses = { building: 0, theme: 0, vast: 0 }

  for (const feature of features.filter((each) => !hasMainTag(each, hasHeights))) {
    const properties = (feature.properties ??= {})
    const { fclass } = properties
    const keys = GEOFABRIK_KEYS.find(([pattern]) => pattern.test(name))?.[1]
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

  const untagged = (count: number, noun: string): string => `${counted(count, noun)} in ${label}`
  if (guesses.building > 0) {
    const are = guesses.building === 1 ? 'is a building' : 'are buildings'
    warnings.push(`Guessed that ${untagged(guesses.building, 'untagged polygon')} ${are}.`)
  }
  if (theme && guesses.theme > 0) {
    warnings.push(
      `Guessed by its name that ${untagged(guesses.theme, 'feature')} are ${theme.name}.`,
    )
  }
  const isUnused =
    guesses.vast === 0 && !features.some(({ properties }) => isDrawn(readTags(properties)))
  if (isUnused && features.length > 0)
    warnings.push(`Skipped ${label}, which has nothing that Kupol draws.`)
  if (guesses.vast > 0) {
    warnings.push(`Skipped ${untagged(guesses.vast, 'untagged polygon')}, too large for buildings.`)
  }
  return features.flatMap(({ properties }) =>
    properties && isBuildingOrPart(readTags(properties)) ? [properties] : [],
  )
}

/** A council's `LANDUSE: "Residential"` only looks like a tag, whose values have no capitals. */
function hasMainTag({ properties }: CityFeature, hasHeights: boolean): boolean {
  const entries = Object.entries(properties ?? {})
  const isCapitalised = (key: string): boolean =>
    entries.some(([name, value]) => name.toLowerCase() === key && /\p{Lu}/u.test(String(value)))
  const tags = readTags(properties)
  if (tags.has('building') || tags.has('building:part')) return true
  return MAIN_KEYS.some(
    (key) =>
      /^[a-z_:;-]{2,}$/.test(tags.get(key) ?? '') &&
      !isCapitalised(key) &&
      !(hasHeights && USE_KEYS.includes(key)),
  )
}

function tagsByTheme(theme: Theme, { geometry }: CityFeature): Record<string, string> | undefined {
  const { polygons, lines } = flatten(geometry)
  if (polygons.length > 0) return theme.area
  return lines.length > 0 ? theme.line : geometry ? theme.point : undefined
}
