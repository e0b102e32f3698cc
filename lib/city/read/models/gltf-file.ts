import { dirname } from 'node:path'
import { Logger, NodeIO, type Document } from '@gltf-transform/core'
import {
  EXTMeshGPUInstancing,
  EXTMeshoptCompression,
  KHRDracoMeshCompression,
  KHRMeshQuantization,
} from '@gltf-transform/extensions'
import * as z from 'zod'
import { cutShort, damaged, parseJsonText, readPart } from '@/lib/city/read/files'
import { sum } from '@/lib/geometry/numbers'
import type { Vertex } from '@/lib/geometry/space'
import { decodeText } from '@/lib/protocol/decode-text'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import type { Attributes } from './attributes'
import { linkedPath, readUnpacked } from './linked-files'

export interface GltfFile {
  path: string
  document: Document
  /** The Earth-centred point that it is drawn around, by the extension CESIUM_RTC. */
  centre?: Vertex
  /** The attribute of its corners that says which feature each belongs to. */
  featureAttribute?: string
  /** Makes a new object each time. */
  attributesOf: (featureId: number) => Attributes
}

const GLB_BUFFER = '@glb.bin'
const DRACO = 'KHR_draco_mesh_compression'
const MESHOPT = 'EXT_meshopt_compression'
/** A few bytes of a compressed file can ask for any amount of memory. */
const MOST_ELEMENTS = 60_000_000
const MOST_UNPACKED_BYTES = 2 ** 30

const Count = z.int().nonnegative()
const Linked = z.looseObject({ uri: z.string().optional() })

const Metadata = z.object({
  propertyTables: z.array(
    z.object({
      properties: z.record(
        z.string(),
        z.object({
          values: Count,
          stringOffsets: Count.optional(),
          stringOffsetType: z.string().default('UINT32'),
        }),
      ),
    }),
  ),
})

const FeatureIds = z.object({
  EXT_mesh_features: z.object({
    featureIds: z.array(z.object({ attribute: Count.optional(), propertyTable: Count.optional() })),
  }),
})

const Gltf = z.looseObject({
  asset: z.looseObject({ version: z.literal('2.0', 'Kupol reads glTF 2.0') }),
  buffers: z
    .array(Linked.extend({ byteLength: Count, extensions: z.unknown().optional() }))
    .default([]),
  bufferViews: z
    .array(
      z.looseObject({
        buffer: Count,
        byteOffset: Count.default(0),
        byteLength: Count,
        extensions: z
          .looseObject({ [MESHOPT]: z.looseObject({ count: Count, byteStride: Count }).optional() })
          .optional(),
      }),
    )
    .default([]),
  accessors: z.array(z.looseObject({ count: Count })).default([]),
  images: z.array(Linked).catch([]),
  materials: z
    .array(
      z.object({
        name: z.string().optional(),
        pbrMetallicRoughness: z
          .object({ baseColorFactor: z.array(z.number()).optional() })
          .optional(),
      }),
    )
    .default([]),
  meshes: z
    .array(
      z.looseObject({
        primitives: z.array(z.looseObject({ attributes: z.record(z.string(), Count) })).default([]),
      }),
    )
    .default([]),
  extensions: z
    .object({
      CESIUM_RTC: z.object({ center: z.tuple([z.number(), z.number(), z.number()]) }).optional(),
      EXT_structural_metadata: Metadata.optional().catch(undefined),
    })
    .default({}),
  extensionsUsed: z.array(z.string()).default([]),
  extensionsRequired: z.array(z.string()).default([]),
})
type Gltf = z.infer<typeof Gltf>

/**
 * Opens a .gltf or a .glb without its textures, which are not drawn and are often missing. Its
 * buffers must be in `folder`.
 */
export async function openGltf(bytes: Buffer, path: string, folder: string): Promise<GltfFile> {
  const { json, binary } = parseGltf(bytes, path)
  const used = [...new Set([...json.extensionsUsed, ...json.extensionsRequired])]
  const unknown = json.extensionsRequired.find(
    (name) => /compression/.test(name) && name !== DRACO && name !== MESHOPT,
  )
  if (unknown) {
    throw new UserError(`${path} is compressed with ${unknown}. Export it without compression.`)
  }
  checkSize(json, path)

  const resources: Record<string, Uint8Array<ArrayBuffer>> = {}
  for (const [index, { uri, byteLength, extensions }] of json.buffers.entries()) {
    // What meshopt unpacks into is declared as a buffer, but is not stored.
    const isFallback = JSON.stringify(extensions ?? {}).includes('"fallback":true')
    if (isFallback) json.buffers[index] = { byteLength, extensions }
    if (isFallback || uri?.startsWith('data:')) continue
    const file = uri === undefined ? path : await linkedPath(uri, path, folder)
    if (!file) {
      throw new UserError(
        `${path} takes its shapes from ${uri}, which is not in its folder. Export it as .glb.`,
      )
    }
    const buffer = uri === undefined ? binary : await readUnpacked(file)
    if (!buffer || buffer.length < byteLength) throw cutShort(file)
    resources[uri ?? GLB_BUFFER] = new Uint8Array(buffer)
  }

  const bare = { images: [], textures: [], animations: [], extensionsRequired: [] }
  const document = await (
    await readerFor(used)
  )
    .readJSON({ json: { ...json, ...bare, extensionsUsed: used } as never, resources })
    .catch(damaged(path, 'glTF'))

  const primitives = json.meshes.flatMap((mesh) => mesh.primitives)
  const ids = primitives
    .flatMap(
      (each) => FeatureIds.safeParse(each.extensions).data?.EXT_mesh_features.featureIds ?? [],
    )
    .find(({ attribute }) => attribute !== undefined)
  return {
    path,
    document,
    centre: json.extensions.CESIUM_RTC?.center,
    featureAttribute: [`_FEATURE_ID_${ids?.attribute ?? 0}`, '_BATCHID'].find((name) =>
      primitives.some(({ attributes }) => name in attributes),
    ),
    attributesOf: textsInTable(json, ids?.propertyTable ?? 0, resources),
  }
}

/** The buffers and the textures of a .gltf. */
export async function filesOfGltf(path: string, folder = dirname(path)): Promise<string[]> {
  try {
    if ((await readPart(path, 0, 4)).toString() === 'glTF') return []
    const { buffers, images } = parseGltf(await readUnpacked(path), path).json
    const uris = [...buffers, ...images].flatMap(({ uri }) => uri ?? [])
    const paths = await Promise.all(uris.map((uri) => linkedPath(uri, path, folder)))
    return paths.flatMap((each) => each ?? [])
  } catch {
    // Reading it will say what is wrong.
    return []
  }
}

function parseGltf(bytes: Buffer, path: string): { json: Gltf; binary?: Buffer } {
  const { text, binary } =
    bytes.toString('latin1', 0, 4) === 'glTF' ? splitGlb(bytes, path) : { text: bytes }
  // The ratified form of meshopt is described in the same fields, and one decoder reads both.
  const plain = decodeText(text).replaceAll('KHR_meshopt_compression', MESHOPT)
  const parsed = Gltf.safeParse(parseJsonText(plain.replace(/\0+$/, ''), path))
  if (parsed.success) return { json: parsed.data, binary }
  throw new UserError(`${path} is not valid glTF: ${describeProblem(parsed.error)}.`)
}

/** After a 12-byte header, each chunk has its length, its type and its bytes. */
function splitGlb(bytes: Buffer, path: string): { text: Buffer; binary?: Buffer } {
  if (bytes.length < 20 || bytes.readUInt32LE(8) > bytes.length) throw cutShort(path)
  if (bytes.readUInt32LE(4) === 1) {
    throw new UserError(
      `${path} holds glTF 1.0, and Kupol reads 2.0. Export it again, or convert its tileset with ` +
        'the "upgrade" command of 3d-tiles-tools.',
    )
  }
  const textEnd = 20 + bytes.readUInt32LE(12)
  return { text: bytes.subarray(20, textEnd), binary: bytes.subarray(textEnd + 8) }
}

function checkSize({ accessors, bufferViews }: Gltf, path: string): void {
  const packed = bufferViews.flatMap(({ extensions }) => extensions?.[MESHOPT] ?? [])
  const bytes = sum(packed.map(({ count, byteStride }) => count * byteStride))
  if (bytes > MOST_UNPACKED_BYTES || sum(accessors.map(({ count }) => count)) > MOST_ELEMENTS) {
    throw new UserError(`${path} is too large to unpack. Export a smaller or simpler part of it.`)
  }
}

let dracoDecoder: Promise<unknown> | undefined

/** Each decoder is loaded only for a file that needs it. */
async function readerFor(extensions: string[]): Promise<NodeIO> {
  const io = new NodeIO()
    .setLogger(new Logger(Logger.Verbosity.SILENT))
    .registerExtensions([EXTMeshGPUInstancing, KHRMeshQuantization])
  if (extensions.includes(DRACO)) {
    dracoDecoder ??= import('draco3d').then((draco) => draco.default.createDecoderModule())
    io.registerExtensions([KHRDracoMeshCompression])
    io.registerDependencies({ 'draco3d.decoder': await dracoDecoder })
  }
  if (extensions.includes(MESHOPT)) {
    const { MeshoptDecoder } = await import('meshoptimizer/decoder')
    await MeshoptDecoder.ready
    io.registerExtensions([EXTMeshoptCompression])
    io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder })
  }
  return io
}

const OFFSET_BYTES: Record<string, number> = { UINT8: 1, UINT16: 2, UINT32: 4, UINT64: 8 }

/** Reads a feature's row of a property table. Only its texts, which is where ids and uses are. */
function textsInTable(
  { extensions, bufferViews, buffers }: Gltf,
  table: number,
  resources: Record<string, Uint8Array>,
): GltfFile['attributesOf'] {
  function bytesOf(index: number | undefined): Buffer | undefined {
    const view = bufferViews[index ?? -1]
    if (!view || view.extensions?.[MESHOPT]) return undefined
    const whole = resources[buffers[view.buffer]?.uri ?? GLB_BUFFER]
    const bytes = whole?.subarray(view.byteOffset, view.byteOffset + view.byteLength)
    return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
  }
  const properties = extensions.EXT_structural_metadata?.propertyTables[table]?.properties ?? {}

  return (row) => {
    const texts = Object.entries(properties).flatMap(([name, property]): [string, string][] => {
      const [values, offsets] = [bytesOf(property.values), bytesOf(property.stringOffsets)]
      const size = OFFSET_BYTES[property.stringOffsetType] ?? 4
      if (!values || !offsets || !(row >= 0 && (row + 2) * size <= offsets.length)) return []
      const offsetAt = (at: number): number => offsets.readUIntLE(at * size, Math.min(size, 6))
      return [[name, values.toString('utf8', offsetAt(row), offsetAt(row + 1))]]
    })
    return Object.fromEntries(texts)
  }
}
