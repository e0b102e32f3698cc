// The files that hold a tile's shapes: glTF, and the b3dm, i3dm and cmpt that wrap it in 3D Tiles 1.0.
import * as z from 'zod'
import { cutShort, parseJsonText } from '@/lib/city/read/files'
import type { Attributes } from '@/lib/city/read/models/attributes'
import type { Patch } from '@/lib/city/read/models/classify-patches'
import { openGltf } from '@/lib/city/read/models/gltf-file'
import { meshesOf, type ModelCopy } from '@/lib/city/read/models/gltf-meshes'
import { linkedPath, readUnpacked } from '@/lib/city/read/models/linked-files'
import { checkTriangles } from '@/lib/city/read/models/model-contents'
import { movedBy, product, type Transform } from '@/lib/city/read/models/transforms'
import { decodeText } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import { FeatureTable } from './feature-table'

export interface TileContent {
  path: string
  /** The tileset's, which nothing may lead out of. */
  folder: string
  transform: Transform
  /** Turns its glTF so that z is up. */
  toZUp: Transform
}

const HEADER_BYTES = { b3dm: 28, i3dm: 32, cmpt: 16 }
const DEEPEST_COMPOSITE = 8
/** No table is this long. Drafts of b3dm had shorter headers, so text stands where a length should. */
const TEXT_AS_LENGTH = 0x22000000

const magicOf = (bytes: Buffer): string => bytes.toString('latin1', 0, 4)

/** Point clouds give no meshes. */
export async function meshesOfTile(tile: TileContent, bytes: Buffer): Promise<Patch[][]> {
  const meshes: Patch[][][] = []
  for (const part of partsOf(bytes, tile.path)) meshes.push(await meshesOfPart(tile, part))
  return meshes.flat()
}

/** The models that a tile's instances keep in files of their own. */
export function modelUrisIn(bytes: Buffer, path: string): string[] {
  return partsOf(bytes, path).flatMap((part) => modelUriIn(part, path) ?? [])
}

function modelUriIn(part: Buffer, path: string): string | undefined {
  if (magicOf(part) !== 'i3dm' || part.readUInt32LE(28) !== 0) return undefined
  return sectionsOf(part, path)
    .body.toString()
    .replace(/[\0\s]+$/, '')
}

function partsOf(bytes: Buffer, path: string, depth = 0): Buffer[] {
  const magic = magicOf(bytes)
  if (!Object.hasOwn(HEADER_BYTES, magic)) return [bytes]
  const headerBytes = HEADER_BYTES[magic as keyof typeof HEADER_BYTES]
  if (bytes.length < headerBytes || bytes.readUInt32LE(8) > bytes.length) throw cutShort(path)
  if (magic !== 'cmpt') return [bytes]
  if (depth > DEEPEST_COMPOSITE) throw new Error('its tiles are nested too deep')

  const parts: Buffer[][] = []
  for (let at = headerBytes; parts.length < bytes.readUInt32LE(12);) {
    const length = at + 12 <= bytes.length ? bytes.readUInt32LE(at + 8) : 0
    if (length < 12) throw cutShort(path)
    parts.push(partsOf(bytes.subarray(at, (at += length)), path, depth + 1))
  }
  return parts.flat()
}

async function meshesOfPart(tile: TileContent, part: Buffer): Promise<Patch[][]> {
  const { path, folder, transform, toZUp } = tile
  const magic = magicOf(part)
  if (magic === 'pnts') return []
  const sections = magic === 'b3dm' || magic === 'i3dm' ? sectionsOf(part, path) : undefined

  const uri = modelUriIn(part, path)
  const modelPath = uri === undefined ? path : await linkedPath(uri, path, folder)
  if (!modelPath) {
    throw new UserError(
      `${path} takes its model from ${uri}, which is not in the tileset's folder. ` +
        'Export the tileset with its models embedded.',
    )
  }
  const model = uri === undefined ? (sections?.body ?? part) : await readUnpacked(modelPath)
  const file = await openGltf(model, modelPath, folder)
  const centre = sections?.features.point('RTC_CENTER') ?? [0, 0, 0]
  const outer = product(transform, movedBy(centre))
  const inner = product(movedBy(file.centre ?? [0, 0, 0]), toZUp)

  if (sections && magic === 'i3dm') {
    checkTriangles(sections.features.count('INSTANCES_LENGTH'), path)
    const copies = sections.features.instances(outer).map((instance): ModelCopy => ({
      transform: product(outer, instance.transform, inner),
      feature: sections.attributesOf(instance.batchId),
    }))
    return meshesOf(file, copies)
  }
  const attributesOf = sections?.attributesOf ?? file.attributesOf
  return meshesOf({ ...file, attributesOf }, [{ transform: product(outer, inner) }])
}

interface TileSections {
  features: FeatureTable
  attributesOf: (batchId: number) => Attributes
  body: Buffer
}

const Table = z.record(z.string(), z.unknown())

function sectionsOf(bytes: Buffer, path: string): TileSections {
  let at = magicOf(bytes) === 'i3dm' ? HEADER_BYTES.i3dm : HEADER_BYTES.b3dm
  const lengths = [12, 16, 20, 24].map((offset) => bytes.readUInt32LE(offset))
  const [first = 0, second = 0, third = 0, fourth = 0] = lengths
  let [featureText, featureBytes, batchText, batchBytes] = [first, second, third, fourth]
  if (third >= TEXT_AS_LENGTH)
    [at, featureText, featureBytes, batchText, batchBytes] = [20, 0, 0, second, 0]
  else if (fourth >= TEXT_AS_LENGTH)
    [at, featureText, featureBytes, batchText, batchBytes] = [24, 0, 0, first, second]

  const next = (length: number): Buffer => bytes.subarray(at, (at += length))
  function nextTable(length: number): Record<string, unknown> {
    const text = decodeText(next(length)).replace(/[\0\s]+$/, '')
    return text === '' ? {} : Table.parse(parseJsonText(text, path))
  }
  const features = new FeatureTable(nextTable(featureText), next(featureBytes))
  const columns = Object.entries(nextTable(batchText))
  next(batchBytes)
  if (at >= bytes.length) throw cutShort(path)

  function attributesOf(batchId: number): Attributes {
    const row = columns.map(([name, values]): [string, unknown] => [
      name,
      Array.isArray(values) ? values[batchId] : undefined,
    ])
    const attributes = Object.fromEntries(row)
    // Tiles made from CityGML often keep its attributes together in one column.
    return { ...Table.safeParse(attributes.attributes).data, ...attributes }
  }
  return { features, attributesOf, body: bytes.subarray(at) }
}
