import { UserError } from '@/lib/protocol/problem'
import type { FileFormat, Input } from './file-format'
import { readPart } from './files'
import { remedyFor } from './left-over'
import { MODEL_FORMATS } from './models/formats'
import { OSM_FORMATS } from './osm/formats'
import { RASTER_FORMATS } from './rasters/formats'
import { formatAmong } from './recognise'
import { VECTOR_FORMATS } from './vector/formats'

/** Models come first, since their signs are the more particular. */
const FORMATS = [...MODEL_FORMATS, ...VECTOR_FORMATS, ...OSM_FORMATS, ...RASTER_FORMATS]

export const FORMAT_TITLES = [...new Set(FORMATS.map(({ title }) => title))].join(', ')

/** The format of a file that was found in a folder, if it is city data at all. */
export function formatFound(path: string): Promise<FileFormat | undefined> {
  return formatAmong(FORMATS, path, { isNamed: false })
}

/** The format of a file that the user named, whose extension may be missing or unusual. */
export async function formatNamed(path: string): Promise<FileFormat> {
  const format = await formatAmong(FORMATS, path, { isNamed: true })
  if (format) return format
  if ((await readPart(path, 0, 1)).length === 0) throw new UserError(`${path} is empty.`)
  throw new UserError(
    `${path} is in none of the formats that Kupol reads (${FORMAT_TITLES}). ${remedyFor(path)}`.trim(),
  )
}

/** The inputs whose format is in one table. */
export function inputsOf<Format extends FileFormat>(
  table: readonly Format[],
  inputs: readonly Input[],
): Input<Format>[] {
  return inputs.filter((input): input is Input<Format> =>
    table.some((format) => format === input.format),
  )
}
