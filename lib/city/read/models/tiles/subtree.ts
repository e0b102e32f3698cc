// Implicit tiling lists no tiles. Subtree files have a bit for each place that could hold one.
import * as z from 'zod'
import { cutShort, parseJsonText } from '@/lib/city/read/files'
import { linkedPath, readUnpacked } from '@/lib/city/read/models/linked-files'
import { decodeText } from '@/lib/protocol/decode-text'
import { describeProblem, UserError } from '@/lib/protocol/problem'

type IsAvailable = (index: number) => boolean

export interface Subtree {
  /** Tiles and contents are counted level by level, and in Morton order within a level. */
  hasTile: IsAvailable
  hasContent: IsAvailable[]
  /** For the level below its last. */
  hasSubtree: IsAvailable
  /** The files that it was read from. */
  files: string[]
}

/** The draft for 1.0 called the bits `bufferView`. */
const Availability = z.object({
  constant: z.number().optional(),
  bitstream: z.int().optional(),
  bufferView: z.int().optional(),
})

const SubtreeJson = z.object({
  buffers: z.array(z.object({ uri: z.string().optional() })).default([]),
  bufferViews: z
    .array(z.object({ buffer: z.int(), byteOffset: z.int().default(0), byteLength: z.int() }))
    .default([]),
  tileAvailability: Availability,
  contentAvailability: z.union([z.array(Availability), Availability]).default([]),
  childSubtreeAvailability: Availability,
})

const HEADER_BYTES = 24

export async function readSubtree(path: string, folder: string): Promise<Subtree> {
  const bytes = await readUnpacked(path)
  const isBinary = bytes.toString('latin1', 0, 4) === 'subt'
  if (isBinary && bytes.length < HEADER_BYTES) throw cutShort(path)
  const textEnd = isBinary ? HEADER_BYTES + bytes.readUInt32LE(8) : bytes.length
  const text = decodeText(bytes.subarray(isBinary ? HEADER_BYTES : 0, textEnd))
  const { data: json, error } = SubtreeJson.safeParse(parseJsonText(text.replace(/\0+$/, ''), path))
  if (!json) throw new UserError(`${path} is not a valid subtree: ${describeProblem(error)}.`)

  const files = [path]
  const buffers: Buffer[] = []
  for (const { uri } of json.buffers) {
    const file = uri === undefined ? path : await linkedPath(uri, path, folder)
    if (!file) throw new UserError(`${path} needs ${uri}, which is not in the tileset's folder.`)
    buffers.push(uri === undefined ? bytes.subarray(textEnd) : await readUnpacked(file))
    files.push(file)
  }

  const bitsOf = (given: z.infer<typeof Availability>): IsAvailable => {
    const view = json.bufferViews[given.bitstream ?? given.bufferView ?? -1]
    if (!view) return () => given.constant === 1
    const bits = buffers[view.buffer]?.subarray(view.byteOffset, view.byteOffset + view.byteLength)
    if (!bits || bits.length < view.byteLength) throw cutShort(path)
    return (index) => (((bits[Math.floor(index / 8)] ?? 0) >> (index % 8)) & 1) === 1
  }
  return {
    hasTile: bitsOf(json.tileAvailability),
    hasContent: [json.contentAvailability].flat().map(bitsOf),
    hasSubtree: bitsOf(json.childSubtreeAvailability),
    files,
  }
}
