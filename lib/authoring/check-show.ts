import { isJsonObject } from '@/lib/protocol/json'
import { LONGEST_SOURCE } from '@/lib/protocol/layer'
import { Question } from '@/lib/protocol/question'
import { SHOW_FORMAT, type Show } from '@/lib/protocol/show-file'
import { layerMistakes } from './check-layers'
import { planMistakes } from './check-plan'
import { findingsOf, parseShow, type SchemaFindings } from './check-schema'
import { questionMistakes, storyMistakes } from './check-story'
import { mapObjects, ShowFile } from './map-objects'
import { collect, didYouMean, fatal, flaw, MOST_MISTAKES, quoted, type Mistake } from './mistake'
import { scenesOf } from './story'
import { fieldName, objectsIn, type JsonPath } from './values'

export interface CheckedShow {
  /** Missing if a mistake is fatal. */
  show?: Show
  mistakes: Mistake[]
}

export interface RasterUse {
  name: string
  path: JsonPath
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

  const { show, ...findings } = parseShow(content)
  const refused = [...findings.wrongValues, ...findings.brokenRules]
  if (refused.length >= MOST_MISTAKES) return { mistakes: refused }

  const root = { value: content, path: [] }
  const scenes = scenesOf(root)
  const mistakes = combined(findings, storyMistakes(root, scenes))
  collect(mistakes, layerMistakes(scenes))
  collect(mistakes, planMistakes(scenes))
  collect(mistakes, unknownFields(content))
  return { show: mistakes.some(({ fatal }) => fatal) ? undefined : show, mistakes }
}

/** For a question that is asked on the spot. */
export function checkQuestion(content: unknown): Mistake[] {
  const root = { value: isJsonObject(content) ? content : {}, path: [] }
  const findings = findingsOf(Question.safeParse(content).error, content)
  return combined(findings, questionMistakes(root, objectsIn(root, 'options')))
}

/** A rule that is broken has usually been reported already, and more exactly. */
function combined(
  { wrongValues, brokenRules }: SchemaFindings,
  found: Iterable<Mistake>,
): Mistake[] {
  const all = [...wrongValues]
  collect(all, found)
  if (brokenRules.length === 0) return all
  const aroundFatal = new Set(
    all.flatMap(({ fatal, path }) =>
      fatal ? path.map((_, depth) => fieldName(path.slice(0, depth + 1))) : [],
    ),
  )
  return [...all, ...brokenRules.filter(({ path }) => !aroundFatal.has(fieldName(path)))]
}

export function unknownFields(content: unknown): Mistake[] {
  const mistakes: Mistake[] = []
  mapObjects(ShowFile, content, (object, { shape, path }) => {
    for (const key of Object.keys(object)) {
      if (Object.hasOwn(shape, key) || mistakes.length >= MOST_MISTAKES) continue
      const unused = Object.keys(shape).filter((known) => !Object.hasOwn(object, known))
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
      const isName = typeof name === 'string' && name !== '' && name.length <= LONGEST_SOURCE
      if (key in shape && isName) uses.push({ name, path: [...path, key] })
    }
    return object
  })
  return uses
}

export function missingRaster({ name, path }: RasterUse): Mistake {
  return flaw(path, `${quoted(name)} is not in the datasets folder or among the city's layers.`)
}
