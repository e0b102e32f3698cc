import type { Geometry } from 'geojson'
import { nestRings } from '@/lib/city/geometry/nesting'
import type { Point } from '@/lib/city/geometry/point'
import { addTo, runs } from '@/lib/city/lists'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import type { OsmDistrict } from './cut'
import type { OsmRelation, OsmTags } from './elements'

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

function polygonsOf({ ways }: OsmRelation, { members, places }: OsmDistrict): Point[][][] {
  function rings(isHole: boolean): Point[][] {
    const ids = new Set(
      ways.filter(({ role }) => (role === 'inner') === isHole).map(({ id }) => id),
    )
    return closeRings([...ids].map((id) => members.get(id) ?? []))
      .map((ring) => ring.map((id) => places.get(id)))
      .filter((ring): ring is Point[] => !ring.includes(undefined))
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
