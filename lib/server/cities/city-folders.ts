import { createHash } from 'node:crypto'
import { open, readdir, readFile, rm, stat } from 'node:fs/promises'
import { extname, join } from 'node:path'
import * as z from 'zod'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { OnProgress } from '@/lib/city/source'
import { TOWN_REVISION } from '@/lib/city/town/identity'
import { CITY_FILES, CITY_FORMAT, CityManifest } from '@/lib/protocol/city'
import { CityChoice } from '@/lib/protocol/city-list'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { isMissing, throwIfSystemFailure, unlessMissing } from '@/lib/protocol/system-error'
import type { DataFolder } from '@/lib/server/data-folder'
import type { Importer } from '@/lib/server/imports/importer'
import type { Settings } from '@/lib/server/storage/installation'

export interface StoredCity {
  /** `null` for the built-in town. */
  name: string | null
  folder: string
  manifest: CityManifest
  /** Differs between cities, and between imports of one. */
  version: string
}

const CITY_NAME = /^[\p{L}\p{N}]([\p{L}\p{N} _-]{0,58}[\p{L}\p{N}])?$/u
const TOWN_PREFIX = 'town-'
/** The manifest is read every second, and a real one takes a few kilobytes. */
const MAX_MANIFEST_BYTES = 2 ** 20

export function frameOf({ manifest }: Pick<StoredCity, 'manifest'>): MapFrame {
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
  const names: string[] = []
  for (const name of (await readdir(data.cities).catch(unlessMissing)) ?? []) {
    if (!CITY_NAME.test(name.normalize())) continue
    // One that cannot be read is still listed, so that its problem can be told.
    const manifest = stat(join(data.cities, name, CITY_FILES.manifest))
    if (await manifest.catch((error: unknown) => !isMissing(error))) names.push(name)
  }
  return names
}

/** Builds the town if this version of it is not whole in the cache. */
export async function openCity(
  data: DataFolder,
  name: string | null,
  importer: Pick<Importer, 'run'>,
  onProgress: OnProgress = () => {},
): Promise<StoredCity> {
  if (name === null && !(await isTownWhole(data))) {
    onProgress('Building the town. This happens only once…')
    for (const entry of (await readdir(data.cache).catch(unlessMissing)) ?? []) {
      if (entry.includes(TOWN_PREFIX)) await rm(join(data.cache, entry), { recursive: true })
    }
    await importer.run('town', { folder: cityFolder(data, null) })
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

async function isTownWhole(data: DataFolder): Promise<boolean> {
  const town = await readCity(data, null).catch(throwIfSystemFailure)
  return !!town && (await damagedFiles(town.folder, town.manifest)).length === 0
}

const Versioned = z.object({ format: z.number() })

/** Returns `undefined` if there is no such city. */
export async function readCity(
  data: DataFolder,
  name: string | null,
): Promise<StoredCity | undefined> {
  const folder = cityFolder(data, name)
  const path = join(folder, CITY_FILES.manifest)
  const stats = await stat(path).catch(unlessMissing)
  if (!stats) return undefined
  const { mtimeMs, size } = stats
  const text = stats.isFile() && size <= MAX_MANIFEST_BYTES ? await readFile(path, 'utf8') : ''
  const json = parseJson(text.trim())
  const format = Versioned.safeParse(json).data?.format ?? CITY_FORMAT
  if (format > CITY_FORMAT) {
    throw new UserError(`${path} has format ${format}, from a newer Kupol. Upgrade Kupol.`)
  }
  const manifest = CityManifest.safeParse(json)
  if (!manifest.success) {
    const problem = json === undefined ? 'it is not JSON' : describeProblem(manifest.error)
    const remedy = name === null ? 'Pick the town, to build it again' : 'Add the city again'
    throw new UserError(`${path} is damaged (${problem}). ${remedy}.`)
  }
  const version = createHash('sha256').update(`${mtimeMs} ${text}`).digest('base64url').slice(0, 8)
  return { name: name?.normalize() ?? null, folder, manifest: manifest.data, version }
}

const END_BYTES = 16
const GZIP_MAGIC = Buffer.of(0x1f, 0x8b)

type Check = (head: Buffer, tail: Buffer, size: number) => boolean

/** By extension. A file that is empty, cut off or overwritten shows it at one end or the other. */
const IS_WHOLE: Record<string, Check> = {
  '.glb': (head, _, size) =>
    size > END_BYTES && head.includes('glTF') && head.readUInt32LE(8) === size,
  '.png': (head, tail) => head.includes('PNG') && tail.includes('IEND'),
  '.json': (head, tail) => head.includes('[') && String(tail).trimEnd().endsWith(']'),
}

/** Those of a city's files that are damaged, or missing though every city has them. */
export async function damagedFiles(folder: string, manifest: CityManifest): Promise<string[]> {
  const { format, layers, terrain, bytes } = manifest
  const { mesh, tileList, trees, streets, places, preview, hillShading } = CITY_FILES
  const needed = [
    format === 1 ? mesh : tileList,
    ...Object.keys(bytes),
    trees,
    ...layers.map(({ file }) => file),
    ...(terrain ? [hillShading] : []),
  ]
  const optional: string[] = [streets, places, preview]
  const damaged: string[] = []
  for (const file of [...needed, ...optional]) {
    const isSound = (await isWhole(join(folder, file), bytes[file])) ?? optional.includes(file)
    if (!isSound) damaged.push(file)
  }
  return damaged
}

/** `undefined` if it is missing. */
async function isWhole(path: string, gzipBytes?: number): Promise<boolean | undefined> {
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
    if (gzipBytes !== undefined) return stats.size === gzipBytes && head.indexOf(GZIP_MAGIC) === 0
    return IS_WHOLE[extname(path)]?.(head, tail, stats.size) ?? stats.size > 0
  } finally {
    await file.close()
  }
}

/** The city that is on show, or was. Only a presenter's choice holds for the next start. */
const LastCity = CityChoice.extend({ isChosen: z.boolean() })
type LastCity = z.infer<typeof LastCity>

export async function lastCity(settings: Settings): Promise<LastCity | undefined> {
  return LastCity.safeParse(parseJson((await settings.read('city')) ?? '')).data
}

export async function saveLastCity(settings: Settings, last: LastCity): Promise<void> {
  if (JSON.stringify(await lastCity(settings)) === JSON.stringify(last)) return
  await settings.write('city', JSON.stringify(last))
}
