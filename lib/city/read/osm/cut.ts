import { isDrawn } from '@/lib/city/model/drawn-features'
import { readTags } from '@/lib/city/model/tags'
import type { OnProgress } from '@/lib/city/source'
import { counted, missedDistrict } from '@/lib/city/wording'
import { boxAround, boxHolds, type BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import type { OsmFile, OsmNode, OsmRelation, OsmTags, OsmWay } from './elements'

/** About a gigabyte once they are shapes. */
const MOST_NODES = 4_000_000

/** The elements that Kupol draws, with everything that they are made of. */
export interface OsmDistrict {
  places: Map<number, PlanePoint>
  nodes: OsmNode[]
  ways: OsmWay[]
  multipolygons: OsmRelation[]
  /** The nodes of each way that a multipolygon uses. */
  members: Map<number, number[]>
}

/**
 * Keeps what has a node in `box`, whole. Each step reads one kind of element, so the file's order
 * does not matter, and memory follows the district rather than the file.
 */
export async function cutDistrict(
  file: OsmFile,
  box: BoundingBox | undefined,
  onProgress: OnProgress,
): Promise<OsmDistrict> {
  const district: OsmDistrict = {
    places: new Map(),
    nodes: [],
    ways: [],
    multipolygons: [],
    members: new Map(),
  }
  const { places, members } = district
  function keepPlace({ id, longitude, latitude }: OsmNode): void {
    if (Number.isFinite(longitude + latitude)) places.set(id, [longitude, latitude])
    if (places.size <= MOST_NODES) return
    throw new UserError(
      `${file.path} has over ${counted(MOST_NODES, 'node')} in the area. ` +
        'Choose a smaller district with --bbox, or with --centre and --width.',
      { needs: 'bbox' },
    )
  }

  onProgress('Reading the points')
  const all = boxAround([])
  await file.each('node', (node) => {
    const { longitude, latitude } = node
    if (longitude < all.minX) all.minX = longitude
    if (longitude > all.maxX) all.maxX = longitude
    if (latitude < all.minZ) all.minZ = latitude
    if (latitude > all.maxZ) all.maxZ = latitude
    if (box && !boxHolds(box, [longitude, latitude])) return
    keepPlace(node)
    if (isWanted(node.tags)) district.nodes.push(node)
  })
  if (places.size === 0) throw nothingIn(file.path, box, all)

  onProgress('Reading the ways')
  const near = new Map<number, number[]>()
  await file.each('way', (way) => {
    if (!way.nodes.some((id) => places.has(id))) return
    near.set(way.id, way.nodes)
    if (isWanted(way.tags)) district.ways.push(way)
  })

  const farWays = new Set<number>()
  await file.each('relation', (relation) => {
    const { tags, ways } = relation
    if (tags?.type !== 'multipolygon' || !ways.some(({ id }) => near.has(id)) || !isWanted(tags))
      return
    district.multipolygons.push(relation)
    for (const { id } of ways) {
      const nodes = near.get(id)
      if (nodes) members.set(id, nodes)
      else farWays.add(id)
    }
  })
  if (!box) return district

  onProgress('Completing what crosses the edge')
  if (farWays.size > 0) {
    await file.each('way', ({ id, nodes }) => void (farWays.has(id) && members.set(id, nodes)))
  }
  const used = [...district.ways.map((way) => way.nodes), ...members.values()]
  const farNodes = new Set(used.flatMap((nodes) => nodes.filter((id) => !places.has(id))))
  if (farNodes.size > 0)
    await file.each('node', (node) => void (farNodes.has(node.id) && keepPlace(node)))
  return district
}

function isWanted(tags: OsmTags | undefined): boolean {
  return tags !== undefined && isDrawn(readTags(tags))
}

function nothingIn(path: string, box: BoundingBox | undefined, all: BoundingBox): UserError {
  if (!box || all.minX > all.maxX) return new UserError(`${path} has no map data in it.`)
  return new UserError(missedDistrict(path, box, all), { needs: 'bbox' })
}
