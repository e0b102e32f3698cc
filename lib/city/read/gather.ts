import { readdir, stat } from 'node:fs/promises'
import { basename, join, resolve } from 'node:path'
import type { Report } from '@/lib/city/source'
import { UserError } from '@/lib/protocol/problem'
import type { FileFormat, Input } from './file-format'
import { cannotRead } from './files'
import { FORMAT_TITLES, formatFound, formatNamed, inputsOf, remedyFor, ZIP } from './formats'
import { OSM_FORMATS } from './osm/formats'
import { unzip, type Scratch } from './scratch'
import { GEOJSON } from './vector/formats'

/** Lists the files to read among some files, folders and zip files. */
export async function gather(paths: string[], scratch: Scratch, report: Report): Promise<Input[]> {
  async function inputsAt(path: string, format: FileFormat, isNamed = false): Promise<Input[]> {
    if (format !== ZIP) return [{ path, format, isNamed }]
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
        `${place} has no files that Kupol reads (${FORMAT_TITLES}). ` +
          (files.map(remedyFor).find(Boolean) ?? 'Subfolders are not read.'),
      )
    }
    // An extract beside GeoJSON is nearly always what the GeoJSON was made from.
    if (!found.some(({ format }) => format === GEOJSON)) return found
    const extracts: Input[] = inputsOf(OSM_FORMATS, found)
    for (const { path } of extracts) {
      report.warnings.push(
        `Skipped ${basename(path)}, since there is GeoJSON beside it. Name it to read it too.`,
      )
    }
    return found.filter((input) => !extracts.includes(input))
  }

  const inputs: Input[] = []
  for (const path of paths) {
    const isFolder = (await stat(path).catch(cannotRead(path))).isDirectory()
    const found = isFolder
      ? among(await filesIn(path), path)
      : inputsAt(path, await formatNamed(path), true)
    inputs.push(...(await found))
  }
  const byPath = new Map(inputs.map((input) => [resolve(input.path), input]))
  for (const [own, { path, format }] of byPath) {
    const claimed = ((await format.claims?.(path)) ?? []).map((each) => resolve(each))
    for (const other of claimed) if (other !== own) byPath.delete(other)
  }
  return [...byPath.values()]
}

async function filesIn(folder: string): Promise<string[]> {
  return (await readdir(folder, { withFileTypes: true }).catch(cannotRead(folder)))
    .filter((entry) => !entry.isDirectory() && !entry.name.startsWith('.'))
    .map((entry) => join(folder, entry.name))
    .sort()
}
