import * as z from 'zod/mini'
import { isJsonObject } from './json'

type Versions = Record<string, string>

/** Leaves only the first version that is no string, since zod would report each of any number. */
function onlyFirstWrong(versions: Versions): Versions {
  if (!isJsonObject(versions)) return versions
  const isWrong = (tag: string): boolean => typeof versions[tag] !== 'string' && tag !== '__proto__'
  const tag = Object.keys(versions).find(isWrong)
  return tag === undefined ? versions : ({ [tag]: versions[tag] } as Versions)
}

/** One string for everybody, or one string a language: `{"en": "Park", "sv": "Parken"}`. */
export const Text = z.union([
  z.string(),
  z.nonoptional(z.pipe(z.transform(onlyFirstWrong), z.record(z.string(), z.string()))),
])
export type Text = z.infer<typeof Text>

/** The last three are symbols that fonts draw as nothing, such as the empty Braille cell. */
const VISIBLE = /[^\s\p{Cc}\p{Cf}\p{M}\p{Default_Ignorable_Code_Point}\u2800\ufffc\u{1d159}]/u

/** Whether a reader would see nothing, in any language. */
export function isBlank(text: Text): boolean {
  return typeof text === 'string' ? !VISIBLE.test(text) : Object.values(text).every(isBlank)
}

/** Picks the reader's language, else English, else whatever there is. A blank version is none. */
export function localize(text: Text, languages: readonly string[] = []): string {
  if (typeof text === 'string') return text
  const wanted = languages.flatMap((tag) => [tag, tag.replace(/-.*/, '')])
  const versions = [...wanted, 'en'].map((tag) => text[tag]).concat(Object.values(text))
  return versions.find((version) => typeof version === 'string' && !isBlank(version)) ?? ''
}
