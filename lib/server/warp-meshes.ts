import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { constants } from 'node:fs'
import { access, readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { UserError } from '@/lib/protocol/problem'
import { unlessMissing } from '@/lib/protocol/system-error'
import { fold, partsOf } from './raster-names'

const EXTENSION = /\.(data|mesh|txt)$/i
/** Far more than any real mesh. */
const MAX_BYTES = 16 * 2 ** 20
const PATIENCE_MS = 30_000

/** The parser's exit code when what it printed is what is wrong with the file. */
export const REFUSED = 65

/** Those at the top of the data folder. */
export async function listWarpMeshes(folder: string): Promise<string[]> {
  return (await readdir(folder)).filter((file) => EXTENSION.test(file) && !file.startsWith('.'))
}

/**
 * Gives a mesh as pieces of JSON, and remembers the last one. Only numbers come out of it, so it
 * cannot be used to read the folder's other files.
 */
export function warpMeshReader(
  folder: string,
  packageRoot: string,
): (name: string) => Promise<Buffer[]> {
  let last: { version: string; json: Buffer[] } | undefined
  return async (name) => {
    const { path, version } = await findMesh(folder, name)
    if (last?.version !== version) last = { version, json: await parse(path, name, packageRoot) }
    return last.json
  }
}

async function findMesh(folder: string, name: string): Promise<{ path: string; version: string }> {
  const parts = partsOf(name, 'mesh', 'the data folder')
  const listed = (await listWarpMeshes(folder)).find((file) =>
    [file, file.replace(EXTENSION, '')].some((form) => fold(form) === fold(name)),
  )
  const path = join(folder, ...(listed ? [listed] : parts))

  const stats = await stat(path).catch(unlessMissing)
  if (!stats?.isFile()) throw new UserError(`mesh: "${name}" is not in the data folder`)
  if (!EXTENSION.test(path)) throw new UserError(`mesh: "${name}" must end in .data, .mesh or .txt`)
  if (stats.size > MAX_BYTES) throw new UserError(`mesh: "${name}" is larger than 16 MiB`)
  await access(path, constants.R_OK)
  return { path, version: [path, stats.size, stats.mtimeMs, stats.ctimeMs].join() }
}

async function parse(path: string, name: string, packageRoot: string): Promise<Buffer[]> {
  const program = join(packageRoot, 'dist', 'warp-mesh-process.js')
  const parser = spawn(process.execPath, [program, path, name], {
    stdio: ['ignore', 'pipe', 'ignore'],
    timeout: PATIENCE_MS,
  })
  const output: Buffer[] = []
  // It has no streams if it could not be started.
  parser.stdout?.on('data', (chunk: Buffer) => output.push(chunk))
  const [code] = (await once(parser, 'close')) as [number | null]
  if (code === 0) return output
  if (code === REFUSED) throw new UserError(String(Buffer.concat(output)))
  if (code === null) throw new UserError(`mesh: "${name}" takes too long to read`)
  throw new Error(`The warp mesh parser ended with status ${code}`)
}
