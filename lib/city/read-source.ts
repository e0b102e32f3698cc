import { readdir, stat } from 'node:fs/promises'
import { basename, dirname, join, resolve } from 'node:path'
import { UserError } from '@/lib/protocol/problem'
import { findCredit } from './read/credit'
import { parseGeoJson, type GeoJsonFile } from './read/geojson'
import { cannotRead, readText } from './read/text-file'
import type { CityFeature, CitySource } from './source'

const GEOJSON_NAME = /^[^.].*\.(geo)?json$/i

interface SourceFile extends GeoJsonFile {
  path: string
}

/** Reads GeoJSON files, and the GeoJSON files in folders, into one source. */
export async function readSource(
  paths: string[],
  options: { title: string; credit?: string },
): Promise<CitySource> {
  const files: SourceFile[] = []
  for (const path of paths) {
    const entry = await stat(path).catch(cannotRead(path))
    files.push(...(entry.isDirectory() ? await readFolder(path) : [await readNamedFile(path)]))
  }

  const features = withoutDuplicates(files.flatMap((file) => file.features))
  const credit =
    options.credit ??
    (await findCredit({
      declared: files.flatMap((file) => file.credit ?? []),
      folders: [...new Set(files.map((file) => resolve(dirname(file.path))))],
      features,
    }))
  const warnings = files.flatMap((file) => file.warnings)
  if (credit === undefined) {
    warnings.push('The data does not say whose it is. Give the credit to show with --credit.')
  }
  return { title: options.title, credit: credit ?? '', features, warnings }
}

async function readNamedFile(path: string): Promise<SourceFile> {
  const file = parseGeoJson(await readText(path), path)
  if (!file) throw new UserError(`${path} is not GeoJSON: it has no FeatureCollection or Feature.`)
  return { ...file, path }
}

async function readFolder(folder: string): Promise<SourceFile[]> {
  const entries = await readdir(folder, { withFileTypes: true }).catch(cannotRead(folder))
  const paths = entries
    .filter((entry) => !entry.isDirectory() && GEOJSON_NAME.test(entry.name))
    .map((entry) => join(folder, entry.name))
    .sort()

  const files: SourceFile[] = []
  for (const path of paths) {
    // A .json file may be anything, but one that mentions features is meant to be read.
    const isMeant =
      /\.geojson$/i.test(basename(path)) || /"Feature(Collection)?"/.test(await readText(path))
    if (isMeant) files.push(await readNamedFile(path))
  }
  if (files.length > 0) return files
  const cause =
    paths.length > 0 ? 'its .json files hold no features' : 'none ends in .geojson or .json'
  throw new UserError(`${folder} has no GeoJSON files: ${cause}. Subfolders are not read.`)
}

/** Extracts by theme overlap: a pier that is also a footway is in two files. */
function withoutDuplicates(features: CityFeature[]): CityFeature[] {
  const seen = new Set<string>()
  return features.filter(({ geometry, properties }) => {
    const key = JSON.stringify([geometry, properties])
    return !seen.has(key) && seen.add(key)
  })
}
