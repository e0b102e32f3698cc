// Places in a show, as the editor and the dashboard call them. `fieldName` has a file's own spelling.
import { shortened } from './mistake'
import { FILE_FIELDS, TEXT_FIELDS } from './translations'
import type { JsonPath } from './values'

/** What one entry of each list is called. */
const ENTRIES = new Map([
  ['scenes', 'scene'],
  ['options', 'option'],
  ['pieces', 'piece'],
  ['cues', 'cue'],
  ['changes', 'change'],
  ['layers', 'layer'],
  ['stops', 'colour'],
  ['languages', 'language'],
])

/** The parts of a scene that are named before their fields. */
const PARTS: JsonPath = ['legend', 'narration', 'music']

/** The fields whose key is not their word. */
const FIELDS = new Map([
  ['builds', 'how many are built'],
  ['color', 'colour'],
  ['correct', 'correct answer'],
  ['depthM', 'depth'],
  ['drives', 'what the answer moves'],
  ['heightM', 'height'],
  ['longestM', 'longest length'],
  ['maxLabel', 'words at the high end'],
  ['maxLength', 'longest answer'],
  ['minLabel', 'words at the low end'],
  ['min', 'lowest number'],
  ['max', 'highest number'],
  ['next', 'next scene'],
  ['note', 'caveat'],
  ['prompt', 'question'],
  ['radiusM', 'radius'],
  ['solar_time', 'time of day'],
  ['widthM', 'width'],
])

const LANGUAGES = new Intl.DisplayNames('en', { type: 'language' })

export function languageName(tag: string): string {
  try {
    return LANGUAGES.of(tag) ?? tag
  } catch {
    // A file can have any tag.
    return tag
  }
}

/** Such as "Scene 2, option 4, colour". It is empty for the show as a whole. */
export function placeName(path: JsonPath): string {
  const words = path.flatMap((key, depth) => {
    if (key === 'look' && depth < path.length - 1) return ['camera']
    if (PARTS.includes(key) && depth < path.length - 1) return [key]
    const entry = ENTRIES.get(String(path[depth - 1]))
    return typeof key === 'number' && entry ? [`${entry} ${key + 1}`] : []
  })
  const name = [...words, fieldWord(path)].filter(Boolean).join(', ')
  return name.charAt(0).toUpperCase() + name.slice(1)
}

/** For the last step of a path, unless that is a place in a list. */
function fieldWord(path: JsonPath): string {
  const [owner, key] = [path.at(-2), path.at(-1)]
  if (typeof key !== 'string') return ''
  if (TEXT_FIELDS.has(String(owner)) || FILE_FIELDS.has(String(owner))) {
    return `${fieldWord(path.slice(0, -1))} in ${languageName(shortened(key))}`
  }
  if (key === 'name' && path.at(-3) === 'cues') return 'file'
  if (key === 'seconds' && owner === 'question') return 'time limit'
  return FIELDS.get(key) ?? shortened(key).replaceAll('_', ' ')
}
