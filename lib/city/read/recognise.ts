import { extname } from 'node:path'
import type { FileFormat } from './file-format'
import { readEnds, readPart } from './files'

const FIRST_BYTES = 128
const ENDS_BYTES = 2 ** 20

/** Finds a file's format in a table. Only a file that the user named may have any extension. */
export async function formatAmong<Format extends FileFormat>(
  table: readonly Format[],
  path: string,
  { isNamed }: { isNamed: boolean },
): Promise<Format | undefined> {
  const extension = extname(path).toLowerCase()
  const owner = table.find(({ extensions }) => extensions.includes(extension))
  const candidates = table.filter(
    (format) => (isNamed && !owner) || format.sharedExtensions?.includes(extension),
  )
  if (candidates.every((format) => format === owner)) return owner

  const start = (await readPart(path, 0, FIRST_BYTES)).toString('latin1')
  const binary = candidates.find(({ firstBytes }) => firstBytes?.test(start))
  if (binary) return binary
  const text = (await readEnds(path, ENDS_BYTES)).join()
  const isMarkup = /^\W*[{[/<]/.test(text)
  return candidates.find(({ sign }) => isMarkup && sign?.test(text)) ?? owner
}
