import { boxAround } from '@/lib/city/geometry/box'
import type { Point } from '@/lib/city/geometry/point'
import { coverTest, innerPoint } from '@/lib/city/geometry/polygon'
import type { CityFeature } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { areaKind, findAreas } from './areas'
import { findBuildings, isBuildingOrPart } from './buildings'
import type { Building, CityModel } from './city-model'
import { findCrossings } from './crossings'
import { frameAround, projection, type MapFrame } from './map-frame'
import { positionsIn, toShape, type Shape } from './shapes'
import { lookUp, readTags, type Tags } from './tags'
import { findTrees, isTree } from './trees'
import { findWater, isWater } from './water'
import { findWays, wayKind } from './ways'

const STOP_TAGS: Record<string, string[]> = {
  highway: ['bus_stop'],
  railway: ['station', 'halt', 'tram_stop', 'subway_entrance', 'train_station_entrance'],
  amenity: ['bus_station', 'ferry_terminal'],
  public_transport: ['platform', 'stop_position', 'station'],
}

/** Classifies features by their OpenStreetMap tags and places them on a map in metres. */
export function buildModel(features: readonly CityFeature[]): CityModel {
  const used = features
    .map(({ properties, geometry }) => ({ tags: readTags(properties), geometry }))
    .filter(({ tags }) => isUsed(tags))
  const positions = used.flatMap(({ geometry }) => positionsIn(geometry))
  if (positions.length === 0) throw noBuildings(features)

  const frame = frameAround(boxAround(positions))
  const project = projection(frame)
  const shapes = used.map(({ tags, geometry }) => toShape(tags, geometry, project))

  const { buildings, warnings } = findBuildings(shapes)
  if (buildings.length === 0) throw noBuildings(features)
  const empty = shapes.filter(isEmpty).length
  if (empty > 0) warnings.push(`Skipped ${counted(empty, 'feature')} with no usable geometry.`)

  warnings.push(...warnOfSprawl(buildings, frame))

  const areas = findAreas(shapes)
  const ways = findWays(shapes)
  const { waters, waterways } = findWater(shapes, frame)
  const isWet = coverTest(waters.map((water) => water.polygon))
  return {
    frame,
    buildings,
    areas,
    waters,
    waterways,
    ways,
    ...findCrossings(ways, isWet),
    trees: findTrees(shapes, { areas, ways, waters, buildings }),
    lamps: shapes.filter(({ tags }) => isLamp(tags)).flatMap((shape) => shape.points),
    stops: shapes.filter(({ tags }) => isStop(tags)).flatMap(placesOf),
    warnings,
  }
}

/** Other features, such as boundaries and routes, often reach far out and must not size the map. */
function isUsed(tags: Tags): boolean {
  const tests = [isBuildingOrPart, wayKind, areaKind, isWater, isTree, isLamp, isStop]
  return tests.some((test) => test(tags))
}

function isLamp(tags: Tags): boolean {
  return tags.get('highway') === 'street_lamp'
}

function isStop(tags: Tags): boolean {
  return [...tags].some(([key, value]) => lookUp(STOP_TAGS, key)?.includes(value))
}

function isEmpty({ points, lines, polygons }: Shape): boolean {
  return points.length + lines.length + polygons.length === 0
}

/** One point for each piece of a shape. */
function placesOf({ points, lines, polygons }: Shape): Point[] {
  const middles = lines.flatMap((line) => line.slice(line.length >> 1).slice(0, 1))
  return [...points, ...middles, ...polygons.map(innerPoint)]
}

/** An export often has a whole river or railway in it, which shrinks the city to a speck. */
function warnOfSprawl(buildings: readonly Building[], { widthM }: MapFrame): string[] {
  const { minX, minZ, maxX, maxZ } = boxAround(buildings.flatMap(({ outline }) => outline.flat(2)))
  const builtM = Math.round(Math.max(maxX - minX, maxZ - minZ))
  if (widthM < Math.max(1000, builtM * 4)) return []
  return [
    `The buildings span ${builtM} m, but other features make the map ${widthM} m wide. ` +
      'Clip the data to the area that you want to show.',
  ]
}

function noBuildings(features: readonly CityFeature[]): UserError {
  return new UserError(
    `Found no buildings in ${counted(features.length, 'feature')}. A building is a polygon ` +
      'above ground with an OpenStreetMap tag such as "building": "yes" among its properties.',
  )
}
