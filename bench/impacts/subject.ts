// The real cities that the impacts are checked on.
import { spawnSync } from 'node:child_process'
import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { format } from '@/bench/report'
import { CityLayout } from '@/lib/city/impacts/layout'
import { CitySurvey } from '@/lib/city/impacts/survey'
import { readModel } from '@/lib/city/stored-model'
import { cityFolder, readCity } from '@/lib/server/cities/city-folders'
import { openDataFolder } from '@/lib/server/data-folder'

/** Paths are in `KUPOL_SAMPLES`. `r.sun` takes most of a minute over 2 km, so districts are no wider. */
const IMPORTS = {
  Gothenburg: {
    paths: ['terrain/gothenburg/buildings.shp', 'terrain/gothenburg/dem.tif'],
    flags: [],
  },
  Monaco: {
    paths: ['terrain/monaco/monaco-and-hillside.osm.pbf', 'terrain/monaco/monaco-srtm3.tif'],
    flags: ['--centre', '7.4235,43.7355', '--width', '2000'],
  },
  Chicago: {
    paths: ['chicago-loop/source.osm.pbf'],
    flags: ['--centre', '-87.63,41.881', '--width', '2000'],
  },
  Helsinki: { paths: ['helsinki/Helsinki.osm.pbf'], flags: [] },
}
export const POPULATION_GRID = 'helsinki/helsinki_population_grid_2020.gpkg'

export type SubjectName = keyof typeof IMPORTS | 'The town'

export interface Subject {
  name: SubjectName
  survey: CitySurvey
  /** With no plan. */
  layout: CityLayout
  /** For scratch files. */
  folder: string
}

export interface CheckRow {
  check: string
  target: string
  measured: string
}

export const percent = (share: number): string => `${format(100 * share, 1)}%`

/** Returns what the command printed. */
export function runTool(command: string, args: string[]): { stdout: string; stderr: string } {
  const ran = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 2 ** 28 })
  if (ran.status !== 0) throw ran.error ?? new Error(`${command} failed: ${ran.stderr}`)
  return ran
}

/** The processor's time, in seconds, so that a busy machine does not count. */
export function secondsOf(work: () => unknown): number {
  const start = process.cpuUsage()
  work()
  const { user, system } = process.cpuUsage(start)
  return (user + system) / 1e6
}

/** Imports it as a user would. */
export async function openSubject(
  name: SubjectName,
  samples: string,
  root: string,
): Promise<Subject> {
  const data = openDataFolder(root)
  const stored = name === 'The town' ? null : name
  const kupol = (...args: string[]): unknown =>
    runTool(process.execPath, ['scripts/kupol.js', 'city', ...args, '--data', root])
  if (!(await readCity(data, stored))) {
    if (!stored) kupol('impacts', 'town')
    else {
      const { paths, flags } = IMPORTS[stored]
      const population =
        stored === 'Helsinki' ? ['--population', join(samples, POPULATION_GRID)] : []
      kupol('add', stored, ...paths.map((path) => join(samples, path)), ...flags, ...population)
    }
  }
  const city = await readModel(cityFolder(data, stored))
  if (!city) throw new Error(`${name} has no model`)
  const survey = new CitySurvey(city)
  const folder = join(root, 'scratch', name.replace(' ', '-'))
  mkdirSync(folder, { recursive: true })
  return { name, survey, layout: new CityLayout(survey), folder }
}
