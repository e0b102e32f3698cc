// The cities that the renderer is timed on, imported as a user would.
import { spawnSync } from 'node:child_process'
import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { beside } from '@/bench/browser'
import { gridCity } from '@/bench/import/grid-city'
import { readModel } from '@/lib/city/stored-model'
import { closed } from '@/lib/geometry/polygon'
import type { BenchCity, Extrusion } from './figures'

const GRID_SIZES: Partial<Record<BenchCity, number>> = { small: 10_000, large: 100_000 }
const MONACO = ['terrain/monaco/monaco-and-hillside.osm.pbf', 'terrain/monaco/N43E007.hgt.zip']
const SAMPLE_FILES: Partial<Record<BenchCity, string[]>> = {
  chicago: ['chicago-loop/source.osm.pbf'],
  monaco: MONACO,
  'flat-monaco': MONACO.slice(0, 1),
}

export const cityFolder = (data: string, name: string): string => join(data, 'cities', name)

/** Imports it, unless `data` has it already. Returns `false` for a sample that is not at hand. */
export function ensureCity(data: string, name: BenchCity): boolean {
  if (existsSync(cityFolder(data, name))) return true
  const files = sourceFiles(data, name)
  if (!files) return false
  const command = [beside('../../scripts/kupol.js'), 'city', 'add', name, ...files, '--data', data]
  const { status, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' })
  if (status !== 0) throw new Error(`${name} could not be imported: ${stderr}`)
  return true
}

function sourceFiles(data: string, name: BenchCity): string[] | undefined {
  const [buildings, samples] = [GRID_SIZES[name], process.env.KUPOL_SAMPLES]
  if (!buildings)
    return samples ? SAMPLE_FILES[name]?.map((file) => join(samples, file)) : undefined
  const file = join(data, `${name}.geojson`)
  writeFileSync(file, gridCity(buildings))
  return [file]
}

/** Every part of every building, with a flat roof at its top. */
export async function extrusionsOf(folder: string): Promise<Extrusion[]> {
  const solids = (await readModel(folder))?.buildings.flatMap((building) => building.solids) ?? []
  return solids.map(({ footprint, base, top }) => ({ rings: footprint.map(closed), base, top }))
}
