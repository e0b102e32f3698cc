import { readdir, readFile, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { tidy } from '@/lib/authoring/tidy'
import { errorMessage } from '@/lib/protocol/problem'
import { BUILT_IN_SHOW_NAME, type Show } from '@/lib/protocol/show-file'
import { MAX_SHOW_BYTES } from '@/lib/protocol/show-library'
import { printJson } from './print-json'
import { problemsOf, readShow, type HasRaster, type ReadShow } from './read-show'
import { foldName, isShowFile, nameOfFile } from './show-names'

export interface Shelved extends ReadShow {
  name: string
  /** Missing for the built-in show. */
  file?: string
  /** While this stays the same, the file is not read again. */
  stamp?: string
  problems: string[]
}

/** By folded name. */
export type Shelf = ReadonlyMap<string, Shelved>

export function shelveBuiltIn(show: Show): Shelved {
  const read = readShow(Buffer.from(printJson(tidy(show))))
  return { ...read, show, name: BUILT_IN_SHOW_NAME, problems: [] }
}

/** Looks at the folder and the rasters anew. `before` holds at least the built-in show. */
export async function scan(folder: string, before: Shelf, hasRaster: HasRaster): Promise<Shelf> {
  const shelf = new Map([...before].filter(([, { file }]) => file === undefined))
  const files = await readdir(folder).catch((): string[] => [])

  for (const file of files.filter(isShowFile).sort((a, b) => a.localeCompare(b, 'en'))) {
    const name = nameOfFile(file)
    const shelved = shelf.has(foldName(name))
      ? unread(file, file, `Another show is already called "${name}". Rename this file.`)
      : await shelve(folder, file, before.get(foldName(name)))
    if (shelved) shelf.set(foldName(shelved.name), shelved)
  }

  const lookups = new Map<string, Promise<boolean>>()
  function hasRasterOnce(name: string): Promise<boolean> {
    const lookup = lookups.get(name) ?? hasRaster(name)
    lookups.set(name, lookup)
    return lookup
  }
  for (const [key, shelved] of shelf) {
    const problems = await problemsOf(shelved.file ?? shelved.name, shelved, hasRasterOnce)
    shelf.set(key, { ...shelved, problems })
  }
  return shelf
}

async function shelve(folder: string, file: string, old?: Shelved): Promise<Shelved | undefined> {
  const name = nameOfFile(file)
  const stats = await stat(join(folder, file)).catch(() => undefined)
  if (!stats?.isFile()) return undefined
  if (stats.size > MAX_SHOW_BYTES) {
    return unread(name, file, `The file is over the limit of ${MAX_SHOW_BYTES / 2 ** 20} MB.`)
  }
  const stamp = [file, stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join()
  if (old?.stamp === stamp) return old

  try {
    const read = readShow(await readFile(join(folder, file)))
    // A file that was only touched keeps its show, so that nobody takes it for a new one.
    return { ...(old?.revision === read.revision ? old : read), name, file, stamp, problems: [] }
  } catch (error) {
    return unread(name, file, `The file cannot be read (${errorMessage(error)}).`)
  }
}

function unread(name: string, file: string, message: string): Shelved {
  const mistakes = [{ path: [], line: 1, fatal: true, message }]
  return { name, file, revision: 'unread', content: null, mistakes, rasters: [], problems: [] }
}
