import { readdir, stat } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import type { Report } from '@/lib/city/source'
import { UserError } from '@/lib/protocol/problem'
import { cannotRead } from './files'
import { formatFound, formatNamed, remedyFor, type Format } from './formats'
import { unzip, type Scratch } from './scratch'

export interface Input {
  path: string
  format: Exclude<Format, 'zip'>
}

export const isOsm = ({ format }: Input): boolean => format === 'osm' || format === 'pbf'

/** Lists the files to read among some files, folders and zip files. */
export async function gather(paths: string[], scratch: Scratch, report: Report): Promise<Input[]> {
  async function inputsAt(path: string, format: Format): Promise<Input[]> {
    if (format !== 'zip') return [{ path, format }]
    const files = await unzip(path, scratch.pathFor(path))
    return among(
      files.filter((file) => !/\.zip$/i.test(file)),
      path,
    )
  }

  async function among(files: string[], place: string): Promise<Input[]> {
    const found: Input[] = []
    for (const file of files) {
      const format = await formatFound(file)
      if (format) found.push(...(await inputsAt(file, format)))
    }
    if (found.length === 0) {
      throw new UserError(
        `${place} has no GeoJSON, shapefile, OpenStreetMap, CityJSON or glTF files in it. ` +
          (files.map(remedyFor).find(Boolean) ?? 'Subfolders are not read.'),
      )
    }
    // An extract beside GeoJSON is nearly always what the GeoJSON was made from.
    if (!found.some(({ format }) => format === 'geojson')) return found
    for (const { path } of found.filter(isOsm)) {
      report.warnings.push(
        `Skipped ${basename(path)}, since there is GeoJSON beside it. Name it to read it too.`,
      )
    }
    return found.filter((input) => !isOsm(input))
  }

  const inputs: Input[] = []
  for (const path of paths) {
    const isFolder = (await stat(path).catch(cannotRead(path))).isDirectory()
    const found = isFolder
      ? among(await filesIn(path), path)
      : inputsAt(path, await formatNamed(path))
    inputs.push(...(await found))
  }
  return [...new Map(inputs.map((input) => [resolve(input.path), input])).values()]
}

async function filesIn(folder: string): Promise<string[]> {
  return (await readdir(folder, { withFileTypes: true }).catch(cannotRead(folder)))
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
    .map((entry) => join(folder, entry.name))
    .sort()
}
