import { readdir, readFile, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { decodeText } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import { parseWarpMesh, type WarpMesh } from '@/lib/protocol/warp-mesh'
import { fold, partsOf } from './raster-names'

const EXTENSION = /\.(data|mesh|txt)$/i
/** Far more than any real mesh, and little enough to read without holding up a show for long. */
const MAX_BYTES = 16 * 2 ** 20

/** Those at the top of the data folder. */
export async function listWarpMeshes(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((file) => EXTENSION.test(file) && !file.startsWith('.'))
}

/** Only numbers come out of this, so it cannot be used to read the folder's other files. */
export async function readWarpMesh(folder: string, name: string): Promise<WarpMesh> {
  const parts = partsOf(name, 'mesh', 'the data folder')
  const listed = (await listWarpMeshes(folder)).find((file) =>
    [file, file.replace(EXTENSION, '')].some((form) => fold(form) === fold(name)),
  )
  const path = join(folder, ...(listed ? [listed] : parts))

  const stats = await stat(path).catch(() => undefined)
  if (!stats?.isFile()) throw new UserError(`mesh: "${name}" is not in the data folder`)
  if (!EXTENSION.test(path)) throw new UserError(`mesh: "${name}" must end in .data, .mesh or .txt`)
  if (stats.size > MAX_BYTES) throw new UserError(`mesh: "${name}" is larger than 16 MiB`)
  return parseWarpMesh(decodeText(await readFile(path)), name)
}
