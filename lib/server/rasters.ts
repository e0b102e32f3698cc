import { readdir, stat } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { UserError } from '@/lib/protocol/problem'
import type { City } from './cities'

const EXTENSIONS = ['.png', '.jpg', '.jpeg', '.webp', '.mp4', '.webm']

export interface Raster {
  path: string
  /** Set if it is one of the city's derived layers. */
  cityLayer?: string
}

/** Finds a layer's `raster` under the datasets, else among the city's derived layers. */
export async function findRaster(
  name: string,
  datasets: string,
  city: City,
): Promise<Raster | undefined> {
  const parts = name.split(/[/\\]/).filter((part) => part !== '' && part !== '.')
  if (/^([/\\]|[a-z]:[/\\])/i.test(name) || parts.includes('..')) {
    throw new UserError(`raster: "${name}" must be a path inside the datasets folder`)
  }

  const path = await findUnder(datasets, parts)
  if (path) return { path }
  const layer = city.manifest.layers.find((derived) =>
    isFileNamed(derived.name + extname(derived.file), parts.join('/')),
  )
  return layer && { path: join(city.folder, layer.file), cityLayer: layer.name }
}

/** Walks real entries only, so that no name can lead anywhere a linked folder does not. */
async function findUnder(folder: string, [part, ...rest]: string[]): Promise<string | undefined> {
  if (part === undefined) return undefined
  const entries = await readdir(folder).catch((): string[] => [])
  const matches = entries
    .filter((entry) => (rest.length > 0 ? fold(entry) === fold(part) : isFileNamed(entry, part)))
    .sort((a, b) => Number(b.startsWith(part)) - Number(a.startsWith(part)))

  for (const entry of matches) {
    const path = join(folder, entry)
    const found = rest.length > 0 ? await findUnder(path, rest) : await ifFile(path)
    if (found) return found
  }
  return undefined
}

async function ifFile(path: string): Promise<string | undefined> {
  const stats = await stat(path).catch(() => undefined)
  return stats?.isFile() ? path : undefined
}

function isFileNamed(file: string, wanted: string): boolean {
  const extension = extname(file)
  if (!EXTENSIONS.includes(extension.toLowerCase())) return false
  return [file, file.slice(0, -extension.length)].some((name) => fold(name) === fold(wanted))
}

const fold = (name: string): string => name.normalize().toLowerCase()
