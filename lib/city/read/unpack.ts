import { createReadStream, createWriteStream } from 'node:fs'
import { copyFile, mkdir, readdir, stat } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { createGunzip } from 'node:zlib'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { errorCode } from '@/lib/protocol/system-error'
import { cannotRead, cutShort, damaged, readPart } from './files'
import type { Scratch } from './scratch'
import { MOST_FILES, UnpackAllowance, unzip } from './zip-file'

const DEEPEST_ARCHIVE = 3
/** Files that only describe the file whose name they share. */
export const COMPANION =
  /\.(dbf|shx|prj|cpg|qpj|qix|sbn|sbx|fix|[tjp][fg]w|wld|ovr|(aux|shp|tiff?)\.xml)$/i
/** What is hidden, and what programs keep for themselves. */
const NOT_DATA = /^(\.|(__MACOSX|node_modules|kupol-data)$)/

/** A file itself, or all the files in a folder or an archive, however deep they lie. */
export async function filesAt(path: string, scratch: Scratch): Promise<string[]> {
  if (!(await isFolder(path))) return unpacked([path], scratch)
  const { own, below, isWhole } = await filesUnder(path)
  if (!isWhole) throw tooManyFiles(path)
  return unpacked([...own, ...below], scratch)
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(cannotRead(path))).isDirectory()
}

export function tooManyFiles(folder: string): UserError {
  return new UserError(
    `${folder} holds over ${counted(MOST_FILES, 'file')}. Name the files or subfolders that you need.`,
  )
}

/** A folder's own files, and those in its subfolders up to a limit. Links to folders are not followed. */
export async function filesUnder(
  folder: string,
): Promise<{ own: string[]; below: string[]; isWhole: boolean }> {
  const [own, below, folders]: [string[], string[], string[]] = [[], [], [folder]]
  for (const each of folders) {
    if (below.length + folders.length > MOST_FILES)
      return { own: own.sort(), below, isWhole: false }
    const entries = await readdir(each, { withFileTypes: true }).catch(
      each === folder ? cannotRead(each) : () => [],
    )
    for (const entry of entries.filter(({ name }) => !NOT_DATA.test(name))) {
      const path = join(each, entry.name)
      if (entry.isDirectory()) folders.push(path)
      else if (entry.isFile() || (await stat(path).catch(() => undefined))?.isFile()) {
        ;(each === folder ? own : below).push(path)
      }
    }
  }
  return { own: own.sort(), below: below.sort(), isWhole: true }
}

/** Replaces each zip or gzip file with what it holds. */
export async function unpacked(files: string[], scratch: Scratch): Promise<string[]> {
  async function open(file: string, allowance: UnpackAllowance, depth: number): Promise<string[]> {
    const unpack = depth < DEEPEST_ARCHIVE ? await unpackerOf(file) : undefined
    if (!unpack) return [file]
    const found = []
    for (const inner of await unpack(file, scratch.pathFor(file), allowance)) {
      found.push(await open(inner, allowance, depth + 1))
    }
    return found.flat()
  }
  const found = []
  for (const file of files) found.push(await open(file, new UnpackAllowance(), 0))
  return found.flat()
}

async function unpackerOf(file: string): Promise<typeof gunzip | undefined> {
  if (/\.zip$/i.test(file)) return unzip
  if (/(?<!\.tar)\.gz$/i.test(file)) return gunzip
  // A download may have lost its extension.
  return extname(file) === '' && (await readPart(file, 0, 4)).toString() === 'PK\x03\x04'
    ? unzip
    : undefined
}

async function gunzip(path: string, folder: string, allowance: UnpackAllowance): Promise<string[]> {
  const target = join(folder, basename(path, extname(path)))
  await mkdir(dirname(target), { recursive: true })
  async function* metered(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      allowance.take(path, chunk.length)
      yield chunk
    }
  }
  await pipeline(createReadStream(path), createGunzip(), metered, createWriteStream(target)).catch(
    (error: unknown) => {
      if (errorCode(error) === 'Z_BUF_ERROR') throw cutShort(path)
      damaged(path, 'as a gzip file')(error)
    },
  )
  const stem = `${basename(path).split('.')[0]}.`
  for (const name of await readdir(dirname(path))) {
    const isCompanion = name.startsWith(stem) && COMPANION.test(name) && name !== basename(target)
    if (isCompanion) await copyFile(join(dirname(path), name), join(folder, name))
  }
  return [target]
}
