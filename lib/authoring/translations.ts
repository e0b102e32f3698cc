import { isBlank, Text } from '@/lib/protocol/text'
import type { Draft } from './draft'
import { mapObjects, ShowFile } from './map-objects'
import type { JsonPath } from './values'

export const TEXT_FIELDS = new Set(
  'title text notes note label prompt explanation unit minLabel maxLabel'.split(' '),
)

/** A narration's files, which are also one a language. A language need not have them. */
export const FILE_FIELDS = new Set(['file', 'captions'])

const UNIT_SYMBOL = /^([mck]?m²?|ha|dB|°C)$/

/** A plain string is taken to be in the show's first language. */
function versionsOf(text: Text, languages: readonly string[]): Record<string, string> {
  return typeof text === 'string' ? { [languages[0] ?? 'en']: text } : text
}

export function textIn(text: Text, language: string, languages: readonly string[]): string {
  return versionsOf(text, languages)[language] ?? ''
}

/** An empty translation is left out, so that its readers get another language rather than nothing. */
export function withText(
  text: Text,
  language: string,
  typed: string,
  languages: readonly string[],
): Text {
  const versions = Object.entries({ ...versionsOf(text, languages), [language]: typed })
  const written = versions.filter(([, version]) => version !== '')
  const isPlain = written.every(([tag]) => tag === languages[0])
  return isPlain ? (written[0]?.[1] ?? '') : Object.fromEntries(written)
}

/** What there is to translate from, if this language lacks the text. Numbers and units need none. */
export function originalOf(text: Text, language: string, languages: readonly string[]): string {
  if (!isBlank(textIn(text, language, languages))) return ''
  const versions = versionsOf(text, languages)
  const inOrder = [...languages.map((tag) => versions[tag] ?? ''), ...Object.values(versions)]
  return inOrder.find((version) => /\p{L}/u.test(version) && !UNIT_SYMBOL.test(version)) ?? ''
}

export function untranslated(draft: Draft, language: string): JsonPath[] {
  const paths: JsonPath[] = []
  mapTexts(draft, (text, path) => {
    if (originalOf(text, language, draft.languages)) paths.push(path)
    return text
  })
  return paths
}

export function withoutLanguage(draft: Draft, language: string): Draft {
  const strip = (text: Text): Text => withText(text, language, '', draft.languages)
  const stripped = mapTexts(draft, strip, new Set([...TEXT_FIELDS, ...FILE_FIELDS]))
  return { ...stripped, languages: draft.languages.filter((tag) => tag !== language) }
}

function mapTexts(
  draft: Draft,
  change: (text: Text, path: JsonPath) => Text,
  fields = TEXT_FIELDS,
): Draft {
  return mapObjects(ShowFile, draft, (object, { shape, path }) => {
    if (path.includes('cues') || path.at(-1) === 'music') return object
    const changed = Object.keys(shape).flatMap((key): [string, Text][] => {
      const text = fields.has(key) ? Text.safeParse(object[key]).data : undefined
      return text === undefined ? [] : [[key, change(text, [...path, key])]]
    })
    return { ...object, ...Object.fromEntries(changed) }
  }) as Draft
}
