import { open, type FileHandle } from 'node:fs/promises'
import { inflateSync } from 'node:zlib'
import { PbfReader } from 'pbf'
import { cannotRead, cutShort, damaged } from '@/lib/city/read/files'
import type { BoundingBox } from '@/lib/geometry/box'
import { UserError } from '@/lib/protocol/problem'
import { fieldsOf } from '@/lib/protocol/protobuf'
import type {
  OsmElements,
  OsmFile,
  OsmKind,
  OsmNode,
  OsmRelation,
  OsmTags,
  OsmWay,
} from './elements'

/** The format's own limits, which also stop a file that inflates without end. */
const LARGEST_HEADER = 64 * 1024
const LARGEST_BLOCK = 32 * 2 ** 20
const LARGEST_SMALL_FILE = 64 * 2 ** 20
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes']
const NANO = 1e9

interface PbfBlock {
  type: string
  offset: number
  size: number
  /** Known once it has been read, so that later passes can skip it. */
  kinds?: Set<OsmKind>
}

export async function openPbf(path: string): Promise<OsmFile> {
  async function withFile<Result>(use: (file: FileHandle) => Promise<Result>): Promise<Result> {
    const file = await open(path).catch(cannotRead(path))
    return use(file)
      .catch(damaged(path, 'OpenStreetMap PBF'))
      .finally(() => file.close())
  }

  return withFile(async (file) => {
    const { size } = await file.stat()
    const [header, ...blocks] = await listBlocks(file, size, path)
    if (header?.type !== 'OSMHeader') throw new Error('it has no header')
    return {
      path,
      bounds: readHeader(await readBlock(file, header), path),
      isSmall: size <= LARGEST_SMALL_FILE,
      each: (kind, visit) =>
        withFile(async (again) => {
          for (const block of blocks) {
            if (block.type !== 'OSMData' || block.kinds?.has(kind) === false) continue
            block.kinds = decodeBlock(await readBlock(again, block), kind, visit)
          }
        }),
    }
  })
}

/** Hops from header to header, which finds a cut before any real work is done. */
async function listBlocks(file: FileHandle, fileSize: number, path: string): Promise<PbfBlock[]> {
  const blocks: PbfBlock[] = []
  for (let at = 0; at < fileSize;) {
    if (at + 4 > fileSize) throw cutShort(path)
    const headerSize = (await readAt(file, at, 4)).readUInt32BE()
    if (headerSize > LARGEST_HEADER) throw new Error(`a block's header is damaged at byte ${at}`)
    const block = { type: '', offset: at + 4 + headerSize, size: 0 }
    if (block.offset > fileSize) throw cutShort(path)

    for (const [field, pbf] of fieldsOf(await readAt(file, at + 4, headerSize))) {
      if (field === 1) block.type = pbf.readString()
      if (field === 3) block.size = pbf.readVarint()
    }
    if (!block.type || block.size > LARGEST_BLOCK)
      throw new Error(`the block at byte ${at} is damaged`)
    at = block.offset + block.size
    if (at > fileSize) throw cutShort(path)
    blocks.push(block)
  }
  return blocks
}

async function readAt(file: FileHandle, offset: number, size: number): Promise<Buffer> {
  return (await file.read(Buffer.alloc(size), 0, size, offset)).buffer
}

async function readBlock(file: FileHandle, { offset, size }: PbfBlock): Promise<Uint8Array> {
  for (const [field, pbf] of fieldsOf(await readAt(file, offset, size))) {
    if (field === 1) return pbf.readBytes()
    if (field === 3) return inflateSync(pbf.readBytes(), { maxOutputLength: LARGEST_BLOCK })
  }
  throw new Error('it is not compressed with zlib. Write it again with "osmium cat"')
}

function readHeader(bytes: Uint8Array, path: string): BoundingBox | undefined {
  let bounds
  for (const [field, pbf] of fieldsOf(bytes)) {
    if (field === 1) {
      const sides: number[] = []
      for (const [side, box] of fieldsOf(pbf.readBytes())) sides[side] = box.readSVarint() / NANO
      const [, minX = 0, maxX = 0, maxZ = 0, minZ = 0] = sides
      bounds = { minX, minZ, maxX, maxZ }
    }
    const feature = field === 4 && pbf.readString()
    if (feature && !KNOWN_FEATURES.includes(feature)) {
      throw new UserError(
        `${path} needs "${feature}", which Kupol cannot read. Use a plain extract.`,
      )
    }
  }
  return bounds
}

// The field numbers are those of OpenStreetMap's osmformat.proto.

const KINDS: (OsmKind | undefined)[] = [undefined, 'node', 'node', 'way', 'relation']
const DENSE_NODES = 2
const WAY_MEMBER = 1

/** What all the elements of a block share. */
interface Context {
  strings: string[]
  granularity: number
  latitudeOffset: number
  longitudeOffset: number
}

/** Visits the elements of one kind, and returns all the kinds that the block holds. */
function decodeBlock<Kind extends OsmKind>(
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
