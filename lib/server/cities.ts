import { existsSync } from 'node:fs'
import { readdir, readFile, rm } from 'node:fs/promises'
import { join } from 'node:path'
import * as z from 'zod'
import { CITY_FILES, CITY_FORMAT, CityManifest } from '@/lib/protocol/city'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import type { DataFolder } from './data-folder'

export interface City {
  folder: string
  manifest: CityManifest
}

const CITY_NAME = /^[\p{L}\p{N}]([\p{L}\p{N} _-]{0,58}[\p{L}\p{N}])?$/u
const TOWN_PREFIX = 'town-'

export function cityFolder(data: DataFolder, name: string): string {
  const normalized = name.normalize()
  if (CITY_NAME.test(normalized)) return join(data.cities, normalized)
  throw new UserError(
    `"${name}" cannot name a city. Use up to 60 letters, digits, spaces, hyphens and underscores.`,
  )
}

export async function cityNames(data: DataFolder): Promise<string[]> {
  const names = await readdir(data.cities)
  return names.filter((name) => CITY_NAME.test(name.normalize()) && isCity(join(data.cities, name)))
}

export async function openCity(data: DataFolder, name: string): Promise<City> {
  const folder = cityFolder(data, name)
  if (isCity(folder)) return readCity(folder)
  const known = await cityNames(data)
  throw new UserError(
    `There is no city named "${name}" in ${data.cities}. ` +
      (known.length > 0 ? `There are: ${known.join(', ')}. ` : '') +
      'Add one with "kupol city add NAME PATH", or leave out --city for the built-in town.',
  )
}

/** Generates the town if this version of it is not in the cache. */
export async function openTown(
  data: DataFolder,
  onProgress: (step: string) => void,
): Promise<City> {
  const { generateTown, TOWN_REVISION } = await import('@/lib/city/town/generate-town')
  const folder = join(data.cache, `${TOWN_PREFIX}${CITY_FORMAT}-${TOWN_REVISION}`)
  if (!isCity(folder)) {
    onProgress('Building the town. This happens only once…')
    for (const name of await readdir(data.cache)) {
      if (name.includes(TOWN_PREFIX)) await rm(join(data.cache, name), { recursive: true })
    }
    const { importCity } = await import('@/lib/city/import-city')
    await importCity(generateTown(), folder)
  }
  return readCity(folder)
}

function isCity(folder: string): boolean {
  return existsSync(join(folder, CITY_FILES.manifest))
}

const Versioned = z.object({ format: z.number() })

async function readCity(folder: string): Promise<City> {
  const path = join(folder, CITY_FILES.manifest)
  const json = parseJson((await readFile(path, 'utf8')).trim())
  const format = Versioned.safeParse(json).data?.format ?? CITY_FORMAT
  if (format > CITY_FORMAT) {
    throw new UserError(`${path} has format ${format}, from a newer Kupol. Upgrade Kupol.`)
  }
  const manifest = CityManifest.safeParse(json)
  if (manifest.success) return { folder, manifest: manifest.data }
  throw new UserError(
    `${path} is damaged (${describeProblem(manifest.error)}). Add the city again.`,
  )
}
