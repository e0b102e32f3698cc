import { mkdir, readFile, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { gunzip, gzip } from 'node:zlib'
import * as z from 'zod'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { CITY_FILES, CityManifest, type CityGrid, type CityTerrain } from '@/lib/protocol/city'
import { packNumbers, unpackGrid } from '@/lib/protocol/packed-numbers'
import { UserError } from '@/lib/protocol/problem'
import { isMissing } from '@/lib/protocol/system-error'
import type { CityModel, Terrain } from './model/city-model'

/** gzip's checksum vouches for what is in the lists, which are too long to parse item by item. */
const listOf = <Key extends keyof CityModel>(): z.ZodType<CityModel[Key]> =>
  z.custom<CityModel[Key]>(Array.isArray)

const StoredModel = z.object({
  buildings: listOf<'buildings'>(),
  areas: listOf<'areas'>(),
  waters: listOf<'waters'>(),
  waterways: listOf<'waterways'>(),
  ways: listOf<'ways'>(),
  tunnels: listOf<'tunnels'>().optional(),
  decks: listOf<'decks'>(),
  flatCrossings: listOf<'flatCrossings'>(),
  trees: listOf<'trees'>(),
  lamps: listOf<'lamps'>(),
  stops: listOf<'stops'>(),
  population: listOf<'population'>().optional(),
})

export async function writeCompressed(path: string, data: Uint8Array | string): Promise<void> {
  await mkdir(dirname(path), { recursive: true })
  await writeFile(path, await promisify(gzip)(data, { level: 4 }))
}

/** Writes all of a model but its 3D shells. Returns what the manifest must say of its terrain. */
export async function writeModel(city: CityModel, folder: string): Promise<CityTerrain | null> {
  const json = JSON.stringify(StoredModel.parse(city), (key, value: unknown) => {
    if (key === 'shells') return undefined
    return typeof value === 'number' ? Math.round(value * 1000) / 1000 : value
  })
  await writeCompressed(join(folder, CITY_FILES.model), json)
  if (!city.terrain) return null

  async function writeGrid(name: string, grid: HeightGrid): Promise<CityGrid> {
    const file = `terrain/${name}.bin.gz`
    await writeCompressed(join(folder, file), packNumbers(grid.heights))
    return { file, columns: grid.columns, rows: grid.rows, spacingM: grid.spacingM }
  }
  return {
    ...city.terrain,
    ground: await writeGrid('ground', city.terrain.ground),
    surroundings: await writeGrid('surroundings', city.terrain.surroundings),
    openWater: await writeGrid('open-water', city.terrain.openWater),
  }
}

/** The model that a city was built from, to a millimetre. A folder of format 1 has none. */
export async function readModel(folder: string): Promise<CityModel | undefined> {
  const manifest = await readPart(folder, CITY_FILES.manifest, (bytes) =>
    CityManifest.parse(JSON.parse(String(bytes).trim())),
  )
  if (manifest.format === 1) return undefined
  const { latitude, longitude, widthM, heightM, terrain } = manifest
  const lists = await readPart(folder, CITY_FILES.model, async (bytes) =>
    StoredModel.parse(JSON.parse(String(await promisify(gunzip)(bytes)))),
  )
  return {
    ...lists,
    frame: { latitude, longitude, widthM, heightM },
    terrain: terrain ? await readTerrain(folder, terrain) : undefined,
    warnings: [],
  }
}

async function readTerrain(folder: string, terrain: CityTerrain): Promise<Terrain> {
  const readGrid = (grid: CityGrid): Promise<HeightGrid> =>
    readPart(folder, grid.file, async (bytes) => {
      const heights = unpackGrid(await promisify(gunzip)(bytes), grid)
      return new HeightGrid(grid, heights)
    })
  return {
    ...terrain,
    ground: await readGrid(terrain.ground),
    surroundings: await readGrid(terrain.surroundings),
    openWater: await readGrid(terrain.openWater),
  }
}

async function readPart<Part>(
  folder: string,
  file: string,
  decode: (bytes: Buffer) => Part | Promise<Part>,
): Promise<Part> {
  const path = join(folder, file)
  const bytes = await readFile(path).catch((error: unknown) => {
    throw isMissing(error) ? new UserError(`${path} is missing. Add the city again.`) : error
  })
  try {
    return await decode(bytes)
  } catch {
    throw new UserError(`${path} is damaged. Add the city again.`)
  }
}
