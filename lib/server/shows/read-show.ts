import { createHash } from 'node:crypto'
import { checkShow, missingRaster, rastersIn, type RasterUse } from '@/lib/authoring/check-show'
import { shortened, type Mistake } from '@/lib/authoring/mistake'
import { valueAt } from '@/lib/authoring/values'
import { decodeText } from '@/lib/protocol/decode-text'
import type { Show } from '@/lib/protocol/show-file'
import { MAX_LISTED_PROBLEMS } from '@/lib/protocol/show-library'
import { isBlank, Text } from '@/lib/protocol/text'
import { lineFinder, offsetFinder } from './json-tree'
import { capped, joined, wholeFileProblem, type Problem, type Problems } from './problems'
import { damagedLetters, parseText } from './syntax'

/** What is known of a file without its content. Its size is bounded, whatever the file's is. */
export interface Inspection {
  revision: string
  title?: Text
  playable: boolean
  problems: Problems
  /** By name, what is wrong if a raster is missing. One can appear or go at any time. */
  rasters: Map<string, Problems>
}

export interface ReadShow {
  inspection: Inspection
  /** `null` if the file is not JSON. */
  content: unknown
  /** Missing if a mistake is fatal. */
  show?: Show
}

/** The revision of a file whose bytes are unknown. */
export const UNREAD = 'unread'

const MOST_RASTERS = 500
const LONGEST_TITLE = 200
const MOST_TITLES = 50

export function revisionOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('base64url').slice(0, 22)
}

export function readShow(bytes: Uint8Array): ReadShow {
  const revision = revisionOf(bytes)
  const { text, tree, content, mistakes: syntax } = parseText(decodeText(bytes))
  if (!tree) return { inspection: unplayable(capped(syntax), revision), content: null }

  const [lineAt, offsetOf] = [lineFinder(text), offsetFinder(tree)]
  const placed = (mistake: Mistake): Problem => ({
    ...mistake,
    line: lineAt(offsetOf(mistake.path)),
  })
  const { show, mistakes } = checkShow(content)
  const isJson = !syntax.some(({ fatal }) => fatal)
  const inspection = {
    revision,
    title: titleOf(content),
    playable: isJson && show !== undefined,
    problems: capped([...syntax, ...damagedLetters(text, tree), ...mistakes.map(placed)]),
    rasters: byName(rastersIn(content), (use) => placed(missingRaster(use))),
  }
  return isJson ? { inspection, content, show } : { inspection, content: null }
}

export function unread(reason: string): Inspection {
  return unplayable(wholeFileProblem(reason), UNREAD)
}

export function problemsOf(
  { problems, rasters }: Inspection,
  isMissing: (raster: string) => boolean,
): Problems {
  return joined([
    problems,
    ...[...rasters].flatMap(([name, uses]) => (isMissing(name) ? uses : [])),
  ])
}

function unplayable(problems: Problems, revision: string): Inspection {
  return { revision, playable: false, problems, rasters: new Map() }
}

/** As much of it as a list of shows can use. */
function titleOf(content: unknown): Text | undefined {
  const title = Text.safeParse(valueAt(content, ['title'])).data
  if (title === undefined || isBlank(title)) return undefined
  if (typeof title === 'string') return shortened(title, LONGEST_TITLE)
  const versions = Object.entries(title).slice(0, MOST_TITLES)
  return Object.fromEntries(
    versions.map(([tag, version]) => [shortened(tag), shortened(version, LONGEST_TITLE)]),
  )
}

/** Past the first few uses in the show, only a raster's first use is listed. All are counted. */
function byName(uses: RasterUse[], problemOf: (use: RasterUse) => Problem): Map<string, Problems> {
  const rasters = new Map<string, Problems>()
  for (const [index, use] of uses.entries()) {
    const known = rasters.get(use.name)
    if (known) {
      known.count++
      if (index < MAX_LISTED_PROBLEMS) known.listed.push(problemOf(use))
    } else if (rasters.size < MOST_RASTERS) {
      rasters.set(use.name, capped([problemOf(use)]))
    }
  }
  return rasters
}
