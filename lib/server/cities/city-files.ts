import { open } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { CITY_FILES, type CityManifest } from '@/lib/protocol/city'
import { unlessMissing } from '@/lib/protocol/system-error'

const END_BYTES = 16

type Check = (head: Buffer, tail: Buffer, size: number) => boolean

/** By extension. A file that is empty, cut off or overwritten shows it at one end or the other. */
const IS_WHOLE: Record<string, Check> = {
  '.glb': (head, _, size) =>
    size > END_BYTES && head.includes('glTF') && head.readUInt32LE(8) === size,
  '.png': (head, tail) => head.includes('PNG') && tail.includes('IEND'),
  '.json': (head, tail) => head.includes('[') && String(tail).trimEnd().endsWith(']'),
}

/** Those of a city's files that are damaged, or missing though every city has them. */
export async function damagedFiles(folder: string, { layers }: CityManifest): Promise<string[]> {
  const { mesh, trees, streets, places, preview } = CITY_FILES
  const optional: string[] = [streets, places, preview]
  const damaged: string[] = []
  for (const file of [mesh, trees, ...layers.map(({ file }) => file), ...optional]) {
    const isSound = (await isWhole(join(folder, file))) ?? optional.includes(file)
    if (!isSound) damaged.push(file)
  }
  return damaged
}

/** `undefined` if it is missing. */
async function isWhole(path: string): Promise<boolean | undefined> {
  const file = await open(path).catch(unlessMissing)
  if (!file) return undefined
  try {
    const stats = await file.stat()
    if (!stats.isFile()) return false
    const bytesAt = async (position: number): Promise<Buffer> => {
      const { buffer, bytesRead } = await file.read(Buffer.alloc(END_BYTES), 0, END_BYTES, position)
      return buffer.subarray(0, bytesRead)
    }
    const [head, tail] = [await bytesAt(0), await bytesAt(Math.max(0, stats.size - END_BYTES))]
    return IS_WHOLE[extname(path)]?.(head, tail, stats.size) ?? stats.size > 0
  } finally {
    await file.close()
  }
}
