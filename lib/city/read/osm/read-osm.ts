import type { Geometry } from 'geojson'
import { isBuildingOrPart } from '@/lib/city/model/buildings'
import { boxOfFrame, fitsOnMap, frameAround } from '@/lib/city/model/map-frame'
import { readTags } from '@/lib/city/model/tags'
import { describeRejected } from '@/lib/city/read/vector/heights'
import { positionsOf } from '@/lib/city/read/vector/to-lon-lat'
import type { CityFeature, OnProgress, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { boxAround, boxHolds, type BoundingBox } from '@/lib/geometry/box'
import { addTo, runs } from '@/lib/geometry/lists'
import { quantile } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { nestRings } from '@/lib/geometry/polygon'
import { UserError } from '@/lib/protocol/problem'
import { cutDistrict, type OsmDistrict } from './cut'
import type { OsmFile, OsmRelation, OsmTags } from './elements'

/** A straight road or shore can cross a corner of the map with its nodes this far outside it. */
const MARGIN_M = 1000
const STRAY_SHARE = 0.02

export interface OsmData {
  features: CityFeature[]
  /** What the map should cover, since lakes and railways in an extract can reach across a country. */
  box?: BoundingBox
}

export async function readOsm(
  file: OsmFile,
  wanted: BoundingBox | undefined,
  report: Report,
  onProgress: OnProgress,
): Promise<OsmData> {
  const { path, bounds } = file
  const box = wanted ?? (bounds && fitsOnMap(bounds) ? bounds : undefined)
  if (!wanted && (!file.isSmall || (bounds && !box))) {
    throw new UserError(
      `${path} is too large to show whole. Choose a district with --bbox, or with --centre and --width.`,
      { needs: 'bbox' },
    )
  }

  const district = await cutDistrict(
    file,
    wanted && boxOfFrame(frameAround(wanted), MARGIN_M),
    onProgress,
  )
  const features = toFeatures(district, report)
  report.read.push(`${path}: ${counted(features.length, 'feature')} from OpenStreetMap`)
  const buildings = features.filter(({ properties }) => isBuildingOrPart(readTags(properties)))
  const stated = buildings
    .map(({ properties }) => readTags(properties))
    .map((tags) => ({ height: tags.get('height'), levels: tags.get('building:levels') }))
  report.warnings.push(...describeRejected(stated, path))
  if (box || buildings.length === 0) return { features, box }

  report.warnings.push(
    `Guessed the map's edges from the buildings in ${path}. Choose others with --bbox.`,
  )
  return { features, box: aroundTheBulk([...positionsOf(buildings)]) }
}

/** An extract also has what its lakes are made of, such as a lighthouse on a distant shore. */
function aroundTheBulk(positions: PlanePoint[]): BoundingBox {
  const reach = (axis: 0 | 1): [number, number] => {
    const values = positions.map((position) => position[axis])
    const [low, high] = [quantile(values, STRAY_SHARE), quantile(values, 1 - STRAY_SHARE)]
    return [low - (high - low), high + (high - low)]
  }
  const [[minX, maxX], [minZ, maxZ]] = [reach(0), reach(1)]
  return boxAround(positions.filter((position) => boxHolds({ minX, minZ, maxX, maxZ }, position)))
}

/** A closed way stays a line, since its tags decide later whether it is an area. */
export function toFeatures(district: OsmDistrict, { warnings }: Report): CityFeature[] {
  const { places } = district
  const features: CityFeature[] = []
  const add = (id: string, geometry: Geometry, properties: OsmTags = {}): void =>
    void features.push({ type: 'Feature', id, geometry, properties })

  for (const { id, longitude, latitude, tags } of district.nodes) {
    add(`node/${id}`, { type: 'Point', coordinates: [longitude, latitude] }, tags)
  }

  for (const { id, nodes, tags } of district.ways) {
    // An extract may lack the nodes beyond its edge.
    const coordinates = runs(nodes, (a, b) => places.has(a) && places.has(b))
      .filter((run) => run.length > 1)
      .map((run) => run.flatMap((node) => [places.get(node) ?? []]))
    if (coordinates.length > 0) add(`way/${id}`, { type: 'MultiLineString', coordinates }, tags)
  }

  let broken = 0
  for (const relation of district.multipolygons) {
    const coordinates = polygonsOf(relation, district)
    if (coordinates.length === 0) broken++
    else add(`relation/${relation.id}`, { type: 'MultiPolygon', coordinates }, relation.tags)
  }
  if (broken > 0) {
    warnings.push(
      `Skipped ${counted(broken, 'multipolygon')} whose outline is not whole in the data. ` +
        'If a lake or a river is missing, use a larger extract.',
    )
  }
  return features
}

function polygonsOf({ ways }: OsmRelation, { members, places }: OsmDistrict): PlanePoint[][][] {
  function rings(isHole: boolean): PlanePoint[][] {
    const ids = new Set(
      ways.filter(({ role }) => (role === 'inner') === isHole).map(({ id }) => id),
    )
    return closeRings([...ids].map((id) => members.get(id) ?? []))
      .map((ring) => ring.map((id) => places.get(id)))
      .filter((ring): ring is PlanePoint[] => !ring.includes(undefined))
  }
  return nestRings(rings(false), rings(true)).polygons
}

/** Joins ways end to end, in any order and direction. What does not close is left out. */
export function closeRings(ways: readonly number[][]): number[][] {
  const unused = new Set(ways.filter((way) => way.length > 1))
  const byEnd = new Map<number | undefined, number[][]>()
  for (const way of unused) {
    for (const end of [way[0], way.at(-1)]) addTo(byEnd, end, way)
  }

  const rings: number[][] = []
  for (const first of unused) {
    unused.delete(first)
    const pieces = [first]
    let end = first.at(-1)
    while (end !== first[0]) {
      const next = byEnd.get(end)?.find((way) => unused.has(way))
      if (!next) break
      unused.delete(next)
      const onward = (next[0] === end ? next : next.toReversed()).slice(1)
      pieces.push(onward)
      end = onward.at(-1)
    }
    if (end === first[0]) rings.push(pieces.flat())
  }
  return rings
}
