import { dirname, isAbsolute, join } from 'node:path'
import { Logger, NodeIO, type Document } from '@gltf-transform/core'
import * as z from 'zod'
import { cutShort, damaged, readWhole } from '@/lib/city/read/files'
import { parseJsonText } from '@/lib/city/read/json-text'
import { decodeText } from '@/lib/protocol/decode-text'
import { describeProblem, UserError } from '@/lib/protocol/problem'

const GLB_BUFFER = '@glb.bin'
const COMPRESSIONS = /draco|meshopt/

const Gltf = z.looseObject({
  asset: z.looseObject({ version: z.literal('2.0', 'Kupol reads glTF 2.0') }),
  buffers: z
    .array(z.looseObject({ uri: z.string().optional(), byteLength: z.number() }))
    .default([]),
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
  extensionsRequired: z.array(z.string()).default([]),
})

/** Opens a .gltf or a .glb without its textures, which are not drawn and are often missing. */
export async function openGltf(path: string): Promise<Document> {
  const bytes = await readWhole(path)
  const { text, binary } =
    bytes.toString('latin1', 0, 4) === 'glTF' ? splitGlb(bytes, path) : { text: bytes }
  const parsed = Gltf.safeParse(parseJsonText(decodeText(text), path))
  if (!parsed.success)
    throw new UserError(`${path} is not valid glTF: ${describeProblem(parsed.error)}.`)

  const compression = parsed.data.extensionsRequired.find((name) => COMPRESSIONS.test(name))
  if (compression) {
    throw new UserError(`${path} is compressed with ${compression}. Export it without compression.`)
  }
  const resources: Record<string, Uint8Array<ArrayBuffer>> = {}
  for (const { uri = GLB_BUFFER, byteLength } of parsed.data.buffers) {
    if (uri.startsWith('data:')) continue
    const file = uri === GLB_BUFFER ? path : besideModel(path, uri)
    const buffer = uri === GLB_BUFFER ? binary : await readWhole(file)
    if (!buffer || buffer.length < byteLength) throw cutShort(file)
    resources[uri] = new Uint8Array(buffer)
  }

  const json = { ...parsed.data, images: [], textures: [], animations: [], extensionsRequired: [] }
  return new NodeIO()
    .setLogger(new Logger(Logger.Verbosity.SILENT))
    .readJSON({ json: json, resources })
    .catch(damaged(path, 'glTF'))
}

/** After a 12-byte header, each chunk has its length, its type and its bytes. */
function splitGlb(bytes: Buffer, path: string): { text: Buffer; binary?: Buffer } {
  if (bytes.length < 20 || bytes.readUInt32LE(8) > bytes.length) throw cutShort(path)
  const textEnd = 20 + bytes.readUInt32LE(12)
  return { text: bytes.subarray(20, textEnd), binary: bytes.subarray(textEnd + 8) }
}

function besideModel(path: string, uri: string): string {
  const name = uri.replace(/(%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
  )
  const parts = name.split(/[/\\]/)
  if (/^\w+:/.test(name) || isAbsolute(name) || parts.includes('..')) {
    throw new UserError(
      `${path} takes its shapes from ${uri}, which is not in its folder. Export it as .glb.`,
    )
  }
  return join(dirname(path), ...parts)
}
