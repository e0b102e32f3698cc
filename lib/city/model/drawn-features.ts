import type { CityData } from '@/lib/city/source'
import { boxAround, type BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { areaKind } from './areas'
import { isBuildingOrPart } from './buildings'
import { cornersIn, positionsIn } from './shapes'
import { lookUp, readTags, type FeatureTags } from './tags'
import { isTree } from './trees'
import { isWater } from './water'
import { isZebra, wayKind } from './ways'

const STOP_TAGS: Record<string, string[]> = {
  highway: ['bus_stop'],
  railway: ['station', 'halt', 'tram_stop', 'subway_entrance', 'train_station_entrance'],
  amenity: ['bus_station', 'ferry_terminal'],
  public_transport: ['platform', 'stop_position', 'station'],
}

/** Other features, such as boundaries and routes, often reach far out and must not size the map. */
export function isDrawn(tags: FeatureTags): boolean {
  const tests = [isBuildingOrPart, wayKind, areaKind, isWater, isTree, isLamp, isStop, isZebra]
  return tests.some((test) => test(tags))
}

export function isLamp(tags: FeatureTags): boolean {
  return tags.get('highway') === 'street_lamp'
}

export function isStop(tags: FeatureTags): boolean {
  return [...tags].some(([key, value]) => lookUp(STOP_TAGS, key)?.includes(value))
}

/** Whether a closed line with these tags is a loop rather than the edge of an area. */
export function isLinear(tags: FeatureTags): boolean {
  const isWay = tags.has('highway') || wayKind(tags) !== undefined
  const isLine = isWay || isTree(tags) || tags.get('natural') === 'coastline'
  return isLine && tags.get('area') !== 'yes' && !isBuildingOrPart(tags)
}

/** The longitudes and latitudes of all that Kupol would draw, if there is anything. */
export function extentOf({
  features,
  models = [],
  background = [],
}: CityData): BoundingBox | undefined {
  function* positions(): Generator<PlanePoint> {
    for (const { properties, geometry } of [...features, ...background]) {
      if (isDrawn(readTags(properties))) yield* positionsIn(geometry)
    }
    for (const { parts } of models) yield* cornersIn(parts)
  }
  const box = boxAround(positions())
  return box.minX <= box.maxX ? box : undefined
}
