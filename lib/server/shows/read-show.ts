import { createHash } from 'node:crypto'
import { checkShow, missingRaster, rastersIn, type RasterUse } from '@/lib/authoring/check-show'
import type { Mistake } from '@/lib/authoring/mistake'
import { fieldName } from '@/lib/authoring/values'
import { decodeText } from '@/lib/protocol/decode-text'
import type { Show } from '@/lib/protocol/show-file'
import { damagedLetters, lineFinder, lineOf, parseText, type PlacedMistake } from './syntax'

export interface ReadShow {
  revision: string
  /** `null` if the file is not JSON. */
  content: unknown
  /** Missing if a mistake is fatal. */
  show?: Show
  mistakes: PlacedMistake[]
  /** Looked for later, and again and again, since a raster can appear at any time. */
  rasters: (RasterUse & { line: number })[]
}

export type HasRaster = (name: string) => Promise<boolean>

export function revisionOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('base64url').slice(0, 22)
}

export function readShow(bytes: Uint8Array): ReadShow {
  const revision = revisionOf(bytes)
  const { text, tree, content, mistakes: syntax } = parseText(decodeText(bytes))
  if (!tree) return { revision, content: null, mistakes: syntax, rasters: [] }

  const lineAt = lineFinder(text)
  const placed = <Item extends Pick<Mistake, 'path'>>(item: Item): Item & { line: number } => ({
    ...item,
    line: lineOf(tree, item.path, lineAt),
  })
  const { show, mistakes } = checkShow(content)
  const isJson = !syntax.some(({ fatal }) => fatal)
  return {
    revision,
    content: isJson ? content : null,
    show: isJson ? show : undefined,
    mistakes: [...syntax, ...damagedLetters(text), ...mistakes.map(placed)],
    rasters: rastersIn(content).map(placed),
  }
}

/** All that is wrong with a file, from the top down, each with its line and field. */
export async function problemsOf(
  file: string,
  { mistakes, rasters }: ReadShow,
  hasRaster: HasRaster,
): Promise<string[]> {
  const all = [...mistakes]
  for (const use of rasters) {
    if (!(await hasRaster(use.name))) all.push({ ...missingRaster(use), line: use.line })
  }
  return all
    .sort((a, b) => a.line - b.line)
    .map(({ line, path, message }) => {
      const place = [file, `line ${line}`, fieldName(path)].filter(Boolean)
      return `${place.join(', ')}: ${message}`
    })
}
