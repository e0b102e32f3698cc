// The field numbers are those of OpenStreetMap's osmformat.proto.
import { PbfReader } from 'pbf'
import { fieldsOf } from '@/lib/protocol/protobuf'
import type { OsmElements, OsmKind, OsmNode, OsmRelation, OsmTags, OsmWay } from './elements'

const KINDS: (OsmKind | undefined)[] = [undefined, 'node', 'node', 'way', 'relation']
const DENSE_NODES = 2
const WAY_MEMBER = 1
const NANO = 1e9

/** What all the elements of a block share. */
interface Context {
  strings: string[]
  granularity: number
  latitudeOffset: number
  longitudeOffset: number
}

/** Visits the elements of one kind, and returns all the kinds that the block holds. */
export function decodeBlock<Kind extends OsmKind>(
  bytes: Uint8Array,
  wanted: Kind,
  visit: (element: OsmElements[Kind]) => void,
): Set<OsmKind> {
  const context: Context = { strings: [], granularity: 100, latitudeOffset: 0, longitudeOffset: 0 }
  const groups: Uint8Array[] = []
  for (const [field, pbf] of fieldsOf(bytes)) {
    if (field === 1)
      context.strings = Array.from(fieldsOf(pbf.readBytes()), ([, text]) => text.readString())
    if (field === 2) groups.push(pbf.readBytes())
    if (field === 17) context.granularity = pbf.readVarint()
    if (field === 19) context.latitudeOffset = pbf.readVarint(true)
    if (field === 20) context.longitudeOffset = pbf.readVarint(true)
  }

  const kinds = new Set<OsmKind>()
  for (const group of groups) {
    for (const [field, pbf] of fieldsOf(group)) {
      const kind = KINDS[field]
      if (kind) kinds.add(kind)
      // A group holds only one kind.
      if (kind !== wanted) break
      const elements =
        field === DENSE_NODES
          ? denseNodes(pbf.readBytes(), context)
          : [DECODERS[kind](pbf.readBytes(), context)]
      for (const element of elements) visit(element as OsmElements[Kind])
    }
  }
  return kinds
}

const DECODERS = { node: plainNode, way, relation }

function denseNodes(bytes: Uint8Array, context: Context): OsmNode[] {
  const lists: number[][] = []
  for (const [field, pbf] of fieldsOf(bytes)) {
    if (field === 1 || field === 8 || field === 9)
      lists[field] = runningSums(pbf.readPackedSVarint())
    if (field === 10) lists[field] = pbf.readPackedVarint()
  }
  const { 1: ids = [], 8: latitudes = [], 9: longitudes = [], 10: words = [] } = lists

  // Keys and values alternate, and a zero ends each node's.
  let word = 0
  return ids.map((id, index) => {
    let tags: OsmTags | undefined
    for (; words[word]; word += 2) {
      ;(tags ??= {})[textAt(words[word], context)] = textAt(words[word + 1], context)
    }
    word++
    return toNode(id, longitudes[index], latitudes[index], tags, context)
  })
}

function plainNode(bytes: Uint8Array, context: Context): OsmNode {
  const numbers: number[] = []
  const tags = readElement(bytes, context, (field, pbf) => {
    if (field === 1 || field === 8 || field === 9) numbers[field] = pbf.readSVarint()
  })
  return toNode(numbers[1] ?? 0, numbers[9], numbers[8], tags, context)
}

function way(bytes: Uint8Array, context: Context): OsmWay {
  const found: OsmWay = { id: 0, nodes: [] }
  found.tags = readElement(bytes, context, (field, pbf) => {
    if (field === 1) found.id = pbf.readVarint(true)
    if (field === 8) found.nodes = runningSums(pbf.readPackedSVarint())
  })
  return found
}

function relation(bytes: Uint8Array, context: Context): OsmRelation {
  let id = 0
  const lists: number[][] = []
  const tags = readElement(bytes, context, (field, pbf) => {
    if (field === 1) id = pbf.readVarint(true)
    if (field === 8 || field === 10) lists[field] = pbf.readPackedVarint()
    if (field === 9) lists[field] = runningSums(pbf.readPackedSVarint())
  })
  const { 8: roles = [], 9: members = [], 10: types = [] } = lists
  const ways = members.flatMap((member, index) =>
    types[index] === WAY_MEMBER ? [{ id: member, role: textAt(roles[index], context) }] : [],
  )
  return { id, ways, tags }
}

/** Returns the tags, which every kind stores alike, and hands on the other fields. */
function readElement(
  bytes: Uint8Array,
  context: Context,
  readOther: (field: number, pbf: PbfReader) => void,
): OsmTags | undefined {
  const [keys, values]: [number[], number[]] = [[], []]
  const pbf = new PbfReader(bytes)
  for (let field; (field = pbf.nextField());) {
    if (field === 2 || field === 3) pbf.readPackedVarint(field === 2 ? keys : values)
    else readOther(field, pbf)
  }
  if (keys.length === 0) return undefined
  const tags: OsmTags = {}
  keys.forEach((key, index) => (tags[textAt(key, context)] = textAt(values[index], context)))
  return tags
}

function toNode(
  id: number,
  x = NaN,
  y = NaN,
  tags: OsmTags | undefined,
  { granularity, latitudeOffset, longitudeOffset }: Context,
): OsmNode {
  const longitude = (longitudeOffset + granularity * x) / NANO
  return { id, longitude, latitude: (latitudeOffset + granularity * y) / NANO, tags }
}

function textAt(index: number | undefined, { strings }: Context): string {
  return strings[index ?? 0] ?? ''
}

/** Ids and coordinates are stored as the difference from the one before. */
function runningSums(differences: number[]): number[] {
  let total = 0
  return differences.map((difference) => (total += difference))
}
