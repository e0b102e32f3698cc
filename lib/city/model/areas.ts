import { area, ribbon, type Polygon } from '@/lib/geometry/polygon'
import type { Area, AreaKind, GreenKind } from './city-model'
import { surfacesOf, type Shape } from './shapes'
import { isUnderground, parseLength, type FeatureTags } from './tags'

/** The first kind that has one of a feature's tags wins. */
const AREA_TAGS: [AreaKind, Record<string, string>][] = [
  ['pier', { man_made: 'pier breakwater groyne quay' }],
  ['plaza', { highway: 'pedestrian footway', place: 'square', amenity: 'marketplace' }],
  ['roadway', { 'area:highway': 'yes residential tertiary secondary primary' }],
  ['wood', { natural: 'wood', landuse: 'forest' }],
  ['pitch', { leisure: 'pitch playground track' }],
  ['garden', { leisure: 'garden', landuse: 'flowerbed allotments orchard vineyard' }],
  ['garden', { natural: 'scrub shrubbery wetland heath' }],
  ['park', { leisure: 'park common dog_park golf_course', amenity: 'grave_yard' }],
  ['park', { landuse: 'recreation_ground village_green cemetery' }],
  ['grass', { landuse: 'grass meadow greenfield', natural: 'grassland' }],
  ['farmland', { landuse: 'farmland farmyard' }],
  ['sand', { natural: 'beach sand' }],
  ['parking', { amenity: 'parking' }],
  ['civic', { amenity: 'school university college hospital', leisure: 'stadium sports_centre' }],
  ['civic', { landuse: 'religious education institutional' }],
  ['residential', { landuse: 'residential' }],
  ['commercial', { landuse: 'commercial retail' }],
  ['industrial', { landuse: 'industrial port harbour construction brownfield garages' }],
  ['railway', { landuse: 'railway' }],
]

const AREA_RULES = AREA_TAGS.flatMap(([kind, tags]) =>
  Object.entries(tags).map(([key, values]) => ({ kind, key, values: values.split(' ') })),
)

const GREEN_KINDS: readonly AreaKind[] = ['park', 'grass', 'garden', 'wood', 'pitch']
const PIER_WIDTH_M = 3
const BREAKWATER_WIDTH_M = 8

export function areaKind(tags: FeatureTags): AreaKind | undefined {
  return AREA_RULES.find(({ key, values }) => values.includes(tags.get(key) ?? ''))?.kind
}

export function isGreen(kind: AreaKind): kind is GreenKind {
  return GREEN_KINDS.includes(kind)
}

export function findAreas(shapes: readonly Shape[]): Area[] {
  return shapes
    .flatMap((shape) => {
      const kind = areaKind(shape.tags)
      if (!kind || isUnderground(shape.tags)) return []
      const isPrivate = ['private', 'no'].includes(shape.tags.get('access') ?? '') || undefined
      return polygonsOf(shape, kind).map((polygon) => ({
        kind,
        polygon,
        isPrivate,
        size: area(polygon),
      }))
    })
    .sort((a, b) => b.size - a.size)
    .map(({ kind, polygon, isPrivate }) => ({ kind, polygon, isPrivate }))
}

function polygonsOf(shape: Shape, kind: AreaKind): Polygon[] {
  const { tags, lines, polygons } = shape
  // A footway that runs in a loop is not a square.
  if (tags.has('highway') && tags.get('area') !== 'yes') return polygons

  const surfaces = surfacesOf(shape)
  if (kind !== 'pier' || surfaces.length > 0) return surfaces
  const usual = tags.get('man_made') === 'breakwater' ? BREAKWATER_WIDTH_M : PIER_WIDTH_M
  return lines.map((line) => ribbon(line, parseLength(tags.get('width')) ?? usual))
}
