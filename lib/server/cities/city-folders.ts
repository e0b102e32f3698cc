import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { readdir, readFile, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import * as z from 'zod'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { Progress } from '@/lib/city/source'
import { TOWN_REVISION } from '@/lib/city/town/identity'
import { CITY_FILES, CITY_FORMAT, CityManifest } from '@/lib/protocol/city'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import type { DataFolder } from '@/lib/server/data-folder'
import type { Importer } from '@/lib/server/imports/importer'

export interface City {
  /** `null` for the built-in town. */
  name: string | null
  folder: string
  manifest: CityManifest
  /** Differs between cities, and between imports of one. */
  version: string
}

const CITY_NAME = /^[\p{L}\p{N}]([\p{L}\p{N} _-]{0,58}[\p{L}\p{N}])?$/u
const TOWN_PREFIX = 'town-'

export function frameOf({ manifest }: Pick<City, 'manifest'>): MapFrame {
  const { latitude, longitude, widthM, heightM } = manifest
  return { latitude, longitude, widthM, heightM }
}

export function cityFolder(data: DataFolder, name: string | null): string {
  if (name === null) return join(data.cache, `${TOWN_PREFIX}${CITY_FORMAT}-${TOWN_REVISION}`)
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

/** Builds the town if this version of it is not in the cache. */
export async function openCity(
  data: DataFolder,
  name: string | null,
  importer: Pick<Importer, 'run'>,
  onProgress: Progress = () => {},
): Promise<City> {
  const folder = cityFolder(data, name)
  if (name === null && !isCity(folder)) {
    onProgress('Building the town. This happens only once…')
    for (const entry of await readdir(data.cache)) {
      if (entry.includes(TOWN_PREFIX)) await rm(join(data.cache, entry), { recursive: true })
    }
    await importer.run('town', { folder })
  }
  const city = await readCity(data, name)
  if (city) return city
  const known = await cityNames(data)
  throw new UserError(
    `There is no city named "${name}" in ${data.cities}. ` +
      (known.length > 0 ? `There are: ${known.join(', ')}. ` : '') +
      'Add one with "kupol city add NAME PATH".',
  )
}

function isCity(folder: string): boolean {
  return existsSync(join(folder, CITY_FILES.manifest))
}

const Versioned = z.object({ format: z.number() })

/** Returns `undefined` if there is no such city. */
export async function readCity(data: DataFolder, name: string | null): Promise<City | undefined> {
  const folder = cityFolder(data, name)
  if (!isCity(folder)) return undefined
  const path = join(folder, CITY_FILES.manifest)
  const [text, { mtimeMs }] = await Promise.all([readFile(path, 'utf8'), stat(path)])
  const json = parseJson(text.trim())
  const format = Versioned.safeParse(json).data?.format ?? CITY_FORMAT
  if (format > CITY_FORMAT) {
    throw new UserError(`${path} has format ${format}, from a newer Kupol. Upgrade Kupol.`)
  }
  const manifest = CityManifest.safeParse(json)
  if (!manifest.success) {
    throw new UserError(
      `${path} is damaged (${describeProblem(manifest.error)}). Add the city again.`,
    )
  }
  const version = createHash('sha256').update(`${mtimeMs} ${text}`).digest('base64url').slice(0, 8)
  return { name: name?.normalize() ?? null, folder, manifest: manifest.data, version }
}
