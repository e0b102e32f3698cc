import { areaKind } from './areas'
import { isBuildingOrPart } from './buildings'
import { lookUp, type Tags } from './tags'
import { isTree } from './trees'
import { isWater } from './water'
import { wayKind } from './ways'

const STOP_TAGS: Record<string, string[]> = {
  highway: ['bus_stop'],
  railway: ['station', 'halt', 'tram_stop', 'subway_entrance', 'train_station_entrance'],
  amenity: ['bus_station', 'ferry_terminal'],
  public_transport: ['platform', 'stop_position', 'station'],
}

/** Other features, such as boundaries and routes, often reach far out and must not size the map. */
export function isDrawn(tags: Tags): boolean {
  const tests = [isBuildingOrPart, wayKind, areaKind, isWater, isTree, isLamp, isStop]
  return tests.some((test) => test(tags))
}

export function isLamp(tags: Tags): boolean {
  return tags.get('highway') === 'street_lamp'
}

export function isStop(tags: Tags): boolean {
  return [...tags].some(([key, value]) => lookUp(STOP_TAGS, key)?.includes(value))
}

/** Whether a closed line with these tags is a loop rather than the edge of an area. */
export function isLinear(tags: Tags): boolean {
  const isWay = tags.has('highway') || wayKind(tags) !== undefined
  const isLine = isWay || isTree(tags) || tags.get('natural') === 'coastline'
  return isLine && tags.get('area') !== 'yes' && !isBuildingOrPart(tags)
}
