import type * as z from 'zod'
import { isJsonObject } from '@/lib/protocol/json'
import { Question } from '@/lib/protocol/question'
import { Show, SHOW_FORMAT } from '@/lib/protocol/show-file'
import { layerMistakes } from './check-layers'
import { questionMistakes, storyMistakes } from './check-story'
import { mapObjects, ShowFile } from './map-objects'
import { didYouMean, fatal, flaw, quoted, type Mistake } from './mistake'
import { mistakesOf } from './plain-words'
import { scenesOf } from './story'
import { isInside, objectsIn, valueAt, type Path } from './values'

export interface CheckedShow {
  /** Missing if a mistake is fatal. */
  show?: Show
  mistakes: Mistake[]
}

export interface RasterUse {
  name: string
  path: Path
}

/** Finds every mistake that can be seen in the show alone. For the others, see `rastersIn`. */
export function checkShow(content: unknown): CheckedShow {
  if (!isJsonObject(content)) {
    return { mistakes: [fatal([], 'A show is a set of fields in { }, with a title and scenes.')] }
  }
  if (typeof content.format === 'number' && content.format > SHOW_FORMAT) {
    const message = `This show has format ${content.format}, from a newer Kupol. Upgrade Kupol.`
    return { mistakes: [fatal(['format'], message)] }
  }

  const root = { value: content, path: [] }
  const scenes = scenesOf(root)
  const parsed = Show.safeParse(content)
  const mistakes = [
    ...withSchemaMistakes(storyMistakes(root, scenes), parsed.error, content),
    ...layerMistakes(scenes),
    ...unknownFields(content),
  ]
  return { show: parsed.data, mistakes }
}

/** For a question that is asked on the spot. */
export function checkQuestion(content: unknown): Mistake[] {
  const root = { value: isJsonObject(content) ? content : {}, path: [] }
  const found = questionMistakes(root, objectsIn(root, 'options'))
  return withSchemaMistakes(found, Question.safeParse(content).error, content)
}

function withSchemaMistakes(
  found: Mistake[],
  error: z.ZodError | undefined,
  content: unknown,
): Mistake[] {
  const wordsFor = (issues: z.core.$ZodIssue[]): Mistake[] =>
    mistakesOf(issues, content).map((mistake) => aboutNoScenes(mistake, content))
  const issues = error?.issues ?? []
  const all = [...wordsFor(issues.filter(({ code }) => code !== 'custom')), ...found]
  // A rule that is broken has usually been reported already, and more exactly.
  const unreported = wordsFor(issues.filter(({ code }) => code === 'custom')).filter(
    (rule) => !all.some((mistake) => mistake.fatal && isInside(mistake.path, rule.path)),
  )
  return [...all, ...unreported]
}

/** To the schema, an empty list of scenes is one whose first entry is missing. */
function aboutNoScenes(mistake: Mistake, content: unknown): Mistake {
  const isEmpty = mistake.path[0] === 'scenes' && isEmptyList(valueAt(content, ['scenes']))
  return isEmpty ? fatal(['scenes'], 'A show needs at least one scene.') : mistake
}

const isEmptyList = (value: unknown): boolean => Array.isArray(value) && value.length === 0

export function unknownFields(content: unknown): Mistake[] {
  const mistakes: Mistake[] = []
  mapObjects(ShowFile, content, (object, { shape, path }) => {
    const unused = Object.keys(shape).filter((key) => !Object.hasOwn(object, key))
    for (const key of Object.keys(object).filter((key) => !Object.hasOwn(shape, key))) {
      const message = `Kupol knows no field ${quoted(key)} here, and ignores it.`
      mistakes.push(flaw([...path, key], message + didYouMean(key, unused)))
    }
    return object
  })
  return mistakes
}

/** The rasters and flow textures that the show's layers need. */
export function rastersIn(content: unknown): RasterUse[] {
  const uses: RasterUse[] = []
  mapObjects(ShowFile, content, (object, { shape, path }) => {
    for (const key of ['raster', 'texture']) {
      const name = object[key]
      if (key in shape && typeof name === 'string' && name)
        uses.push({ name, path: [...path, key] })
    }
    return object
  })
  return uses
}

export function missingRaster({ name, path }: RasterUse): Mistake {
  return flaw(path, `${quoted(name)} is not in the datasets folder or among the city's layers.`)
}
