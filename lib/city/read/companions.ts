import { readdir } from 'node:fs/promises'
import { basename, dirname, extname, join } from 'node:path'
import { readText, sizeOf } from './files'

/** Finds the file beside `path` that has its name with one of these endings, in any letter case. */
export async function companionOf(path: string, ...endings: string[]): Promise<string | undefined> {
  const stem = basename(path, extname(path))
  const fold = (name: string): string => name.normalize().toLowerCase()
  const wanted = endings.map((ending) => fold(stem + ending))
  const found = (await readdir(dirname(path))).find((name) => wanted.includes(fold(name)))
  return found && join(dirname(path), found)
}

/** Programs write empty companions when they have nothing to say. */
export async function companionText(path: string, ending: string): Promise<string | undefined> {
  const companion = await companionOf(path, ending)
  if (!companion || (await sizeOf(companion)) === 0) return undefined
  return (await readText(companion)).trim() || undefined
}
