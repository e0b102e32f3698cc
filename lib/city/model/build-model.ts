import type { CityData, CityFeature, ModelObject } from '@/lib/city/source'
import { buildTerrain } from '@/lib/city/terrain/build-terrain'
import { floorsOf } from '@/lib/city/terrain/floors'
import { elevationOnMap } from '@/lib/city/terrain/posts'
import { counted, missedDistrict } from '@/lib/city/wording'
import {
  boxAround,
  boxesMeet,
  boxHolds,
  BoxIndex,
  cornersOf,
  type BoundingBox,
} from '@/lib/geometry/box'
import { at } from '@/lib/geometry/lists'
import { clamp, highest } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { contains, coverTest, innerPoint, type Polygon } from '@/lib/geometry/polygon'
import { UserError } from '@/lib/protocol/problem'
import { findAreas } from './areas'
import { identify, uniqueIds } from './building-ids'
import { findBuildings, isBuildingOrPart, type SourcedBuilding } from './buildings'
import type { Building, CityModel } from './city-model'
import { crop } from './crop'
import { findCrossings } from './crossings'
import { extentOf, isDrawn, isLamp, isStop } from './drawn-features'
import { dwellingShareAmong } from './dwellings'
import { claddingsOf, kindOf } from './finishes'
import {
  edgesOf,
  frameAround,
  NARROWEST_M,
  positionAt,
  projection,
  sizeInMetres,
  type MapFrame,
} from './map-frame'
import { cornersIn, positionsIn, toShape, type Shape } from './shapes'
import { baseOf, groundOf, raiseBuilding } from './shells'
import { parseCount, readTags } from './tags'
import { findTrees } from './trees'
import { findWater } from './water'
import { findTunnels, findWays } from './ways'

/** Data that fills less of a map than this is worth a warning, unless it is a few buildings. */
const FILLED_SHARE = 0.7
const SMALL_MAP_M = 300

/** Classifies features by their OpenStreetMap tags and places them on a map in metres. */
export function buildModel(data: CityData): CityModel {
  const box = data.box ?? extentOf(data)
  if (!box) throw noBuildings(data)
  const frame = frameAround(box)
  const layout = new MapLayout(frame, { crops: data.box !== undefined })
  const own = layout.shapesOf(data.features)
  const background = layout.shapesOf(data.background ?? [])
  const shapes = [...own, ...background, ...layout.groundOf(data.models ?? [])]

  const raised = layout.buildingsOf(data.models ?? [])
  const [first, second] = [findBuildings(own), findBuildings(background)]
  const found = [first.buildings, second.buildings].reduce(withUncovered, raised)
  if (found.length === 0) throw noBuildings(data)

  const replaced = raised.length + first.buildings.length + second.buildings.length - found.length
  const sprawl = data.box ? [] : warnOfSprawl(found, frame)
  const warnings = [
    ...first.warnings,
    ...second.warnings,
    ...skipped(replaced, 'building', 'that another file has too'),
    ...skipped(layout.crossing, '3D building', 'on the edge of the map'),
    ...skipped(layout.unusable, 'feature', 'with no usable geometry'),
    ...(sprawl.length > 0 ? sprawl : warnOfWidening(found, box, frame)),
  ]

  const areas = findAreas(shapes)
  const ways = findWays(shapes)
  const elevation = data.elevation && elevationOnMap(data.elevation, frame)
  const { waters, waterways, warnings: ofWater } = findWater(shapes, frame, elevation)
  const isWet = coverTest(waters.map((water) => water.polygon))
  const built =
    elevation && buildTerrain({ frame, waters, waterways, areas }, elevation, data.exaggeration)
  const terrain = built?.terrain
  warnings.push(...ofWater, ...(built?.warnings ?? []))
  const buildings = completeBuildings(found, { areas, terrain })
  const project = projection(frame)
  return {
    frame,
    terrain,
    buildings,
    areas,
    waters,
    waterways,
    ...findCrossings(ways, isWet, terrain?.ground),
    tunnels: findTunnels(shapes),
    trees: findTrees(shapes, { areas, ways, waters, buildings }),
    lamps: shapes.filter(({ tags }) => isLamp(tags)).flatMap((shape) => shape.points),
    stops: shapes.filter(({ tags }) => isStop(tags)).flatMap(placesOf),
    population: data.population?.map((cell) => ({ ...cell, outline: cell.outline.map(project) })),
    photo: data.photo,
    warnings,
  }
}

function completeBuildings(
  found: readonly SourcedBuilding[],
  { areas, terrain }: Pick<CityModel, 'areas' | 'terrain'>,
): Building[] {
  const ids = uniqueIds(found.map(({ identity }) => identity ?? { place: '' }))
  const floors = terrain ? floorsOf(found, terrain) : []
  const dwellingShare = dwellingShareAmong(areas)
  return found.map((building, index) => {
    const { tags, outline, solids, shells } = building
    return {
      id: ids[index] ?? '',
      outline,
      solids,
      shells,
      floor: floors[index] ?? 0,
      dwellingShare: dwellingShare(tags, outline, solids),
      storeys: parseCount(tags.get('building:levels')) || undefined,
      kind: kindOf(tags, highest(solids.map(({ eaves }) => eaves))),
      claddings: claddingsOf(tags),
    }
  })
}

/** Adds those of `others` that do not stand where a building already does. */
function withUncovered(buildings: SourcedBuilding[], others: SourcedBuilding[]): SourcedBuilding[] {
  if (buildings.length === 0 || others.length === 0) return [...buildings, ...others]
  const taken = new BoxIndex(
    buildings.flatMap((building) => building.outline),
    ([outline]) => boxAround(outline),
  )
  const isCovered = (polygon: Polygon): boolean =>
    taken
      .near(polygon[0])
      .some((other) => contains(other, innerPoint(polygon)) || contains(polygon, innerPoint(other)))
  return [...buildings, ...others.filter(({ outline }) => !outline.some(isCovered))]
}

function skipped(count: number, noun: string, why: string): string[] {
  return count > 0 ? [`Skipped ${counted(count, noun)} ${why}.`] : []
}

/** One point for each piece of a shape. */
function placesOf({ points, lines, polygons }: Shape): PlanePoint[] {
  const middles = lines.flatMap((line) => line.slice(line.length >> 1).slice(0, 1))
  return [...points, ...middles, ...polygons.map(innerPoint)]
}

/** An export often has a whole river or railway in it, which shrinks the city to a speck. */
function warnOfSprawl(buildings: readonly SourcedBuilding[], { widthM }: MapFrame): string[] {
  const { minX, minZ, maxX, maxZ } = boxAround(buildings.flatMap(({ outline }) => outline.flat(2)))
  const builtM = Math.round(Math.max(maxX - minX, maxZ - minZ))
  if (widthM < Math.max(1000, builtM * 4)) return []
  return [
    `The buildings span ${builtM} m, but other features make the map ${widthM} m wide. ` +
      'Choose the area to show with --bbox, or with --centre and --width.',
  ]
}

/** A map is 4:3, so a tall or a long extract leaves it bare on two sides. */
function warnOfWidening(
  buildings: readonly SourcedBuilding[],
  box: BoundingBox,
  frame: MapFrame,
): string[] {
  const built = boxAround(buildings.flatMap(({ outline }) => outline.flat(2)))
  const [east, north] = sizeInMetres(box)
  const across = Math.max(east, built.maxX - built.minX) / frame.widthM
  const down = Math.max(north, built.maxZ - built.minZ) / frame.heightM
  const share = Math.min(across, down)
  if (share > FILLED_SHARE || frame.widthM < SMALL_MAP_M) return []
  // The middle of a long extract may be bare, so the smaller map goes where the middle building is.
  const middleAlong = (axis: 0 | 1, lengthM: number): number => {
    const places = buildings.flatMap(({ outline }) => outline.map((each) => innerPoint(each)[axis]))
    const middle = at(
      places.toSorted((a, b) => a - b),
      places.length >> 1,
    )
    return clamp(middle / lengthM + 0.5, share / 2, 1 - share / 2)
  }
  const place =
    across < down
      ? { u: 0.5, v: middleAlong(1, frame.heightM) }
      : { u: middleAlong(0, frame.widthM), v: 0.5 }
  const centre = positionAt(frame, place).map((degrees) => degrees.toFixed(5))
  return [
    `The data covers ${Math.round(east)} × ${Math.round(north)} m, and a map is 4:3, so about ` +
      `${Math.round((1 - share) * 100)}% of this one is empty, to the ` +
      `${across < down ? 'east and west' : 'north and south'}. Add data there, or fill the map ` +
      `with --centre ${centre.join()} --width ${Math.max(NARROWEST_M, Math.round(share * frame.widthM))}.`,
  ]
}

function noBuildings(data: CityData): UserError {
  const extent = extentOf(data)
  if (data.box && extent && !boxesMeet(data.box, extent)) {
    return new UserError(missedDistrict('The data', data.box, extent))
  }
  const { features, models = [], background = [] } = data
  return new UserError(
    `Found no buildings ${data.box ? 'in the district, ' : ''}among ` +
      `${counted(features.length + models.length + background.length, 'feature')}. A building is a ` +
      'polygon above ground, with a tag such as "building": "yes" or with no OpenStreetMap tags.',
  )
}

/** Lays what was read out on a map, and counts what has no geometry to lay out. */
class MapLayout {
  unusable = 0
  /** 3D buildings cannot be cut, so those that cross the edge are left out. */
  crossing = 0
  private readonly project: (position: PlanePoint) => PlanePoint
  private readonly edges: BoundingBox | undefined

  constructor(frame: MapFrame, { crops }: { crops: boolean }) {
    this.project = projection(frame)
    this.edges = crops ? edgesOf(frame) : undefined
  }

  shapesOf(features: readonly CityFeature[]): Shape[] {
    return features.flatMap(({ id, properties, geometry }) => {
      const tags = readTags(properties)
      if (!isDrawn(tags)) return []
      const shape = toShape(tags, geometry, this.project)
      if (isBuildingOrPart(tags)) shape.identity = identify(id, tags, positionsIn(geometry))
      return this.cropped(shape)
    })
  }

  groundOf(models: readonly ModelObject[]): Shape[] {
    return models.flatMap((model) => {
      const tags = readTags(model.tags)
      if (isBuildingOrPart(tags)) return []
      return this.cropped({ tags, points: [], lines: [], polygons: groundOf(model, this.project) })
    })
  }

  buildingsOf(models: readonly ModelObject[]): SourcedBuilding[] {
    return models.flatMap((model) => {
      const tags = readTags(model.tags)
      if (!isBuildingOrPart(tags) || !this.fits(model)) return []
      const form = raiseBuilding(model, this.project)
      const identity = identify(model.id, tags, cornersIn(model.parts))
      return form ? { ...form, tags, identity, base: baseOf(model) } : this.skip()
    })
  }

  private fits({ parts }: ModelObject): boolean {
    const { edges, project } = this
    const corners = cornersOf(boxAround(cornersIn(parts))).map(project)
    if (!edges || corners.every((corner) => boxHolds(edges, corner))) return true
    if (boxesMeet(edges, boxAround(corners))) this.crossing++
    return false
  }

  private cropped(shape: Shape): Shape[] {
    const { points, lines, polygons } = shape
    if (points.length + lines.length + polygons.length === 0) return this.skip()
    return [this.edges ? crop(shape, this.edges) : shape]
  }

  private skip(): [] {
    this.unusable++
    return []
  }
}
