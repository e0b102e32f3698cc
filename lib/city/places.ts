import { boxAround, boxHolds, middleOf } from '@/lib/geometry/box'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import type { CityPlaces } from '@/lib/protocol/city'
import { cleanText } from '@/lib/protocol/clean-text'
import { isJsonObject } from '@/lib/protocol/json'
import { edgesOf, projection, type MapFrame } from './model/map-frame'
import { flatten, positionsIn } from './model/shapes'
import { readTags, type FeatureTags } from './model/tags'
import type { CityFeature } from './source'

const MOST_PLACES = 5000
const LONGEST_NAME = 80
/** The tag that best says what a place is goes first. */
const KIND_TAGS = [
  'place',
  'tourism',
  'amenity',
  'leisure',
  'waterway',
  'natural',
  'railway',
  'landuse',
  'building',
]
const DISTRICT_M = 300

interface NamedFeature {
  kind: string
  isLine: boolean
  points: PlanePoint[]
}

/** The named things on a map, landmarks before streets, and the largest of each first. */
export function listPlaces(features: readonly CityFeature[], frame: MapFrame): CityPlaces {
  const [project, edges] = [projection(frame), edgesOf(frame)]
  const byName = new Map<string, NamedFeature>()
  for (const { properties, geometry } of features) {
    const name = nameIn(properties)
    const points = name
      ? positionsIn(geometry)
          .map(project)
          .filter((point) => boxHolds(edges, point))
      : []
    if (points.length === 0) continue
    const tags = readTags(properties)
    const isWay = ['highway', 'waterway'].some((key) => tags.has(key)) && tags.get('area') !== 'yes'
    const found = {
      kind: kindOf(tags),
      isLine: isWay && flatten(geometry).lines.length > 0,
      points,
    }
    const known = byName.get(name)
    // A street comes in many pieces, but two cafés of one name are two places.
    if (known?.isLine && found.isLine) known.points = known.points.concat(points)
    else if (!known || spanOf(points) > spanOf(known.points)) byName.set(name, found)
  }

  return [...byName]
    .map(([name, named]) => placeOf(name, named, frame))
    .sort((a, b) => Number(a.kind === 'street') - Number(b.kind === 'street') || b.sizeM - a.sizeM)
    .slice(0, MOST_PLACES)
}

/** From the properties, since tags have lost their capitals. */
function nameIn(properties: CityFeature['properties']): string {
  const all = { ...properties, ...(isJsonObject(properties?.tags) ? properties.tags : {}) }
  const name = Object.entries(all).find(([key]) => key.toLowerCase() === 'name')?.[1]
  return typeof name === 'string' ? cleanText(name, LONGEST_NAME) : ''
}

function kindOf(tags: FeatureTags): string {
  if (tags.has('bridge')) return 'bridge'
  if (tags.has('highway')) return tags.get('area') === 'yes' ? 'square' : 'street'
  const key = KIND_TAGS.find((each) => tags.has(each)) ?? 'place'
  const value = tags.get(key) ?? 'yes'
  return cleanText(value === 'yes' ? key : value.replaceAll('_', ' '), LONGEST_NAME)
}

function spanOf(points: PlanePoint[]): number {
  const { minX, minZ, maxX, maxZ } = boxAround(points)
  return Math.max(maxX - minX, maxZ - minZ)
}

function placeOf(
  name: string,
  { kind, isLine, points }: NamedFeature,
  frame: MapFrame,
): CityPlaces[number] {
  const middle = middleOf(boxAround(points))
  // The middle of a winding line may be far from it.
  const nearest = points.reduce((best, point) =>
    distance(point, middle) < distance(best, middle) ? point : best,
  )
  const [x, z] = isLine && points.length > 2 ? nearest : middle
  const isDistrict = /neighbourhood|suburb|quarter/.test(kind)
  const share = (metres: number, whole: number): number =>
    Math.round((metres / whole + 0.5) * 1e4) / 1e4
  const sizeM = Math.round(Math.max(spanOf(points), isDistrict ? DISTRICT_M : 0))
  return { name, kind, u: share(x, frame.widthM), v: share(z, frame.heightM), sizeM }
}
