import { open, type FileHandle } from 'node:fs/promises'
import { inflateSync } from 'node:zlib'
import type { Box } from '@/lib/city/geometry/box'
import { cannotRead, cutShort, damaged } from '@/lib/city/read/files'
import { UserError } from '@/lib/protocol/problem'
import { fieldsOf } from '@/lib/protocol/protobuf'
import type { OsmFile, OsmKind } from './elements'
import { decodeBlock } from './pbf-block'

/** The format's own limits, which also stop a file that inflates without end. */
const LARGEST_HEADER = 64 * 1024
const LARGEST_BLOCK = 32 * 2 ** 20
const LARGEST_SMALL_FILE = 64 * 2 ** 20
const KNOWN_FEATURES = ['OsmSchema-V0.6', 'DenseNodes']
const NANO = 1e9

interface Block {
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
async function listBlocks(file: FileHandle, fileSize: number, path: string): Promise<Block[]> {
  const blocks: Block[] = []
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

async function readBlock(file: FileHandle, { offset, size }: Block): Promise<Uint8Array> {
  for (const [field, pbf] of fieldsOf(await readAt(file, offset, size))) {
    if (field === 1) return pbf.readBytes()
    if (field === 3) return inflateSync(pbf.readBytes(), { maxOutputLength: LARGEST_BLOCK })
  }
  throw new Error('it is not compressed with zlib. Write it again with "osmium cat"')
}

function readHeader(bytes: Uint8Array, path: string): Box | undefined {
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
