import type { Position } from 'geojson'
import { isBuildingOrPart } from '@/lib/city/model/buildings'
import { metresPerDegree } from '@/lib/city/model/map-frame'
import { flatten, positionsIn } from '@/lib/city/model/shapes'
import { readTags } from '@/lib/city/model/tags'
import { hasOsmId } from '@/lib/city/read/credit'
import { areaHolds, type AreaOfUse } from '@/lib/city/read/earth/registry'
import type { ModelContents } from '@/lib/city/read/models/model-contents'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { areaVector, facetsOf, pack, type Facet, type Vertex } from '@/lib/geometry/space'
import { chooseLayers, type ChosenLayer, type LayerOptions } from './choose-layers'
import { classify } from './classify'
import { spellingsOf } from './fields'
import { tagHeights, type HeightOptions } from './heights'
import { isOverture, tagOverture, tagUnderground } from './overture'
import type { VectorLayer } from './read-vectors'

const SMALLEST_WALL_M2 = 2
/** The United States, roughly, where councils give heights in feet. */
const FEET_COUNTRY: AreaOfUse[] = [
  [-125, 24.5, -66.9, 49],
  [-180, 18, -141, 72],
]

/** Turns the layers of one file into features with OpenStreetMap tags, and 3D models. */
export function readVectorCity(
  layers: VectorLayer[],
  options: HeightOptions & LayerOptions,
  report: Report,
): ModelContents[] {
  const chosen = chooseLayers(layers, options, report)
  const has = ({ layer }: ChosenLayer, field: string): boolean =>
    spellingsOf(
      field,
      new Set(layer.features.flatMap(({ properties }) => Object.keys(properties ?? {}))),
    ).length > 0

  return chosen.map((each) => {
    // A field that the user names need be in only one of the layers.
    const ifHere = (field?: string): string | undefined =>
      field && chosen.length > 1 && !has(each, field) && chosen.some((other) => has(other, field))
        ? undefined
        : field
    const { heightUnit, heightField, groundField } = options
    return contentsOf(
      each,
      { heightUnit, heightField: ifHere(heightField), groundField: ifHere(groundField) },
      report,
    )
  })
}

function contentsOf(
  { layer, theme }: ChosenLayer,
  options: HeightOptions,
  report: Report,
): ModelContents {
  const { label, features, crs, credit } = layer
  const buildings = classify(layer, theme, report)
  const overture = buildings.filter(isOverture)
  overture.forEach(tagOverture)
  const buried = tagUnderground(buildings)
  if (buried > 0)
    report.warnings.push(`Skipped ${counted(buried, 'underground building')} in ${label}.`)

  const placed = features.filter(({ geometry }) => geometry)
  if (buildings.length > 0) {
    const [place] = positionsIn(placed[0]?.geometry ?? null)
    const isMetric = overture.length > 0 || features.some(hasOsmId)
    const mayBeInFeet = !isMetric && FEET_COUNTRY.some((area) => place && areaHolds(area, place))
    tagHeights(
      buildings,
      { ...options, name: label, isMappedInFeet: (crs.unitM ?? 1) < 0.5, mayBeInFeet },
      report,
    )
  }
  if (placed.length < features.length) {
    report.warnings.push(
      `Skipped ${counted(features.length - placed.length, 'feature')} with no geometry in ${label}.`,
    )
  }

  const contents: ModelContents = { features: [], models: [], credit }
  for (const feature of placed) {
    const facets = asModel(feature)
    const id = feature.id?.toString()
    if (facets) contents.models.push({ id, tags: { building: 'yes' }, parts: [pack(facets)] })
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
