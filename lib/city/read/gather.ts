import { extname, resolve, sep } from 'node:path'
import type { Report } from '@/lib/city/source'
import { UserError } from '@/lib/protocol/problem'
import type { Input } from './file-format'
import { FORMAT_TITLES, formatFound, formatNamed, inputsOf } from './formats'
import { dataAmong, describeUnread, listFiles, remedyFor } from './left-over'
import { OSM_FORMATS } from './osm/formats'
import { RASTER_FORMATS } from './rasters/formats'
import type { Scratch } from './scratch'
import { COMPANION, filesUnder, isFolder, tooManyFiles, unpacked } from './unpack'
import { GEOJSON } from './vector/formats'

/** What one of the user's paths holds. */
interface Findings {
  inputs: Input[]
  /** Files in no format that is known. */
  unknown: string[]
  /** Files in subfolders, which were not looked into. */
  below?: string[]
  /** Extracts that lie beside GeoJSON. */
  extracts?: string[]
}

/**
 * Lists the files to read among some files, folders and archives, and names all other data there.
 * The paths in `taken` have another use, as an orthophoto has.
 */
export async function gather(
  paths: string[],
  { taken, readsAll = false }: { taken: string[]; readsAll?: boolean },
  scratch: Scratch,
  report: Report,
): Promise<Input[]> {
  // A folder of photos may be the city's own folder too.
  const apart = taken
    .map((path) => resolve(path) + sep)
    .filter((path) => !paths.some((own) => (resolve(own) + sep).startsWith(path)))
  const isFree = (file: string): boolean =>
    !apart.some((path) => (resolve(file) + sep).startsWith(path))
  const found: Findings[] = []
  for (const path of paths) found.push(await findAt(path, { isFree, readsAll }, scratch))

  const inputs = new Map(
    found.flatMap((each) => each.inputs).map((input) => [resolve(input.path), input]),
  )
  const used = new Set(inputs.keys())
  for (const [own, { path, format }] of inputs) {
    for (const claimed of (await format.claims?.(path)) ?? []) {
      used.add(resolve(claimed))
      if (resolve(claimed) !== own) inputs.delete(resolve(claimed))
    }
  }

  const all = [...used, ...found.flatMap(({ unknown, below = [] }) => [...unknown, ...below])].map(
    (file) => resolve(file),
  )
  const leftOver = (kind: Exclude<keyof Findings, 'inputs'>): string[] =>
    dataAmong(
      [...new Set(found.flatMap((each) => each[kind] ?? []))].filter(
        (file) => !used.has(resolve(file)),
      ),
      all,
    )
  const [below, extracts] = [leftOver('below'), leftOver('extracts')]
  if (inputs.size === 0) throw nothingIn(paths.join(', '), leftOver('unknown'))
  report.warnings.push(...describeUnread(leftOver('unknown')))
  if (below.length > 0) {
    report.warnings.push(
      `Skipped what is in subfolders: ${listFiles(below)}. Name a subfolder to read it too.`,
    )
  }
  for (const path of extracts) {
    report.warnings.push(
      `Skipped ${path}, since there is GeoJSON beside it. Name it to read it too.`,
    )
  }
  return [...inputs.values()]
}

async function findAt(
  path: string,
  { isFree, readsAll }: { isFree: (file: string) => boolean; readsAll: boolean },
  scratch: Scratch,
): Promise<Findings> {
  if (!(await isFolder(path))) {
    // A pattern such as houses.* brings a shapefile's companions along.
    if (COMPANION.test(path)) return { inputs: [], unknown: [path] }
    const files = await unpacked([path], scratch)
    if (files[0] === path)
      return { inputs: [{ path, format: await formatNamed(path), isNamed: true }], unknown: [] }
    return withSomething(await findAmong(files, readsAll), path)
  }

  const { own, below, isWhole } = await filesUnder(path)
  const top = await findAmong(await unpacked(own.filter(isFree), scratch), readsAll)
  // Subfolders beside a city's own files tend to hold older versions, or other cities.
  const rasters = inputsOf(RASTER_FORMATS, top.inputs)
  if (!readsAll && top.inputs.length > rasters.length) {
    // But the tiles of an elevation model are usually kept in one.
    const tiles = rasters.length === 0 && isWhole ? below.filter(isFree).filter(isRaster) : []
    const { inputs } = await findAmong(await unpacked(tiles, scratch), readsAll)
    const left = below.filter((file) => isFree(file) && !tiles.includes(file))
    return { ...top, inputs: [...top.inputs, ...inputs], below: left }
  }
  if (!isWhole) throw tooManyFiles(path)
  const deeper = await findAmong(await unpacked(below.filter(isFree), scratch), readsAll)
  const whole = {
    ...deeper,
    inputs: [...top.inputs, ...deeper.inputs],
    unknown: [...top.unknown, ...deeper.unknown],
  }
  return withSomething(whole, path)
}

function isRaster(path: string): boolean {
  const extension = extname(path.replace(/\.(gz|zip)$/i, '')).toLowerCase()
  return RASTER_FORMATS.some(({ extensions }) => extensions.includes(extension))
}

async function findAmong(files: string[], readsAll: boolean): Promise<Findings> {
  const { inputs, unknown }: Findings = { inputs: [], unknown: [] }
  for (const path of files) {
    const format = await formatFound(path)
    if (format) inputs.push({ path, format, isNamed: false })
    else unknown.push(path)
  }
  // An extract beside GeoJSON is nearly always what the GeoJSON was made from.
  const hasGeoJson = inputs.some(({ format }) => format === GEOJSON)
  const extracts =
    hasGeoJson && !readsAll ? inputsOf(OSM_FORMATS, inputs).map(({ path }) => path) : []
  return { inputs: inputs.filter(({ path }) => !extracts.includes(path)), unknown, extracts }
}

function withSomething(findings: Findings, place: string): Findings {
  if (findings.inputs.length === 0)
    throw nothingIn(place, dataAmong(findings.unknown, findings.unknown))
  return findings
}

function nothingIn(place: string, data: string[]): UserError {
  const remedy = data.map(remedyFor).find(Boolean) ?? `It reads ${FORMAT_TITLES}.`
  const others = data.filter((file) => file !== place)
  const holds = others.length > 0 ? `, only ${listFiles(others)}` : ''
  return new UserError(`${place} has no files that Kupol reads${holds}. ${remedy}`)
}
