import { createHash } from 'node:crypto'
import {
  mediaIn,
  mediaTrouble,
  missingMedia,
  type MediaLookup,
  type MediaUse,
} from '@/lib/authoring/check-media'
import { checkShow, missingRaster, rastersIn } from '@/lib/authoring/check-show'
import { flaw, shortened, type Mistake } from '@/lib/authoring/mistake'
import { valueAt, type JsonPath } from '@/lib/authoring/values'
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
  /** Where each file of the media folder is used, as problems that lack only their message. */
  media: (Omit<MediaUse, 'path'> & { places: Problems })[]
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

const MOST_NAMED_FILES = 500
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
    rasters: new Map(
      grouped(rastersIn(content), (use) => placed(missingRaster(use))).map(({ name, places }) => [
        name,
        places,
      ]),
    ),
    media: grouped(mediaIn(content), ({ path }) => placed(flaw(path, ''))),
  }
  return isJson ? { inspection, content, show } : { inspection, content: null }
}

export function unread(reason: string): Inspection {
  return unplayable(wholeFileProblem(reason), UNREAD)
}

export function problemsOf(
  { problems, rasters, media }: Inspection,
  isMissing: (raster: string) => boolean,
  folder?: MediaLookup,
): Problems {
  return joined([
    problems,
    ...[...rasters].flatMap(([name, uses]) => (isMissing(name) ? uses : [])),
    ...(folder ? mediaProblems(media, folder) : []),
  ])
}

function mediaProblems(uses: Inspection['media'], folder: MediaLookup): Problems[] {
  // Those past the first few are only counted, so no near name is looked for.
  let worded = 0
  const lookup: MediaLookup = {
    find: (name) => folder.find(name),
    whyMissing: (name) =>
      worded++ < MAX_LISTED_PROBLEMS ? folder.whyMissing(name) : missingMedia(name, []),
  }
  return uses.flatMap(({ places: { listed, count }, ...use }) => {
    const message = mediaTrouble(use, lookup)
    return message ? { listed: listed.map((place) => ({ ...place, message })), count } : []
  })
}

export function badMediaIn({ media }: Inspection, folder: MediaLookup): string[] {
  // A missing file comes first, so that no near name is looked for.
  return media
    .filter((use) => !folder.find(use.name) || mediaTrouble(use, folder))
    .map(({ name }) => name)
}

function unplayable(problems: Problems, revision: string): Inspection {
  return { revision, playable: false, problems, rasters: new Map(), media: [] }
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

/** Past the first few uses in the show, only a file's first use is listed. All are counted. */
function grouped<Use extends { name: string; path: JsonPath }>(
  uses: Use[],
  problemOf: (use: Use) => Problem,
): (Omit<Use, 'path'> & { places: Problems })[] {
  const groups = new Map<string, Omit<Use, 'path'> & { places: Problems }>()
  for (const [index, use] of uses.entries()) {
    const key = JSON.stringify({ ...use, path: undefined })
    const known = groups.get(key)?.places
    if (known) {
      known.count++
      if (index < MAX_LISTED_PROBLEMS) known.listed.push(problemOf(use))
    } else if (groups.size < MOST_NAMED_FILES) {
      groups.set(key, { ...use, path: undefined, places: capped([problemOf(use)]) })
    }
  }
  return [...groups.values()]
}
