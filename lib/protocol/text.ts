import * as z from 'zod/mini'

/** One string for everybody, or one string a language: `{"en": "Park", "sv": "Parken"}`. */
export const Text = z.union([z.string(), z.record(z.string(), z.string())])
export type Text = z.infer<typeof Text>

/** Picks the reader's language, else English, else whatever there is. */
export function localize(text: Text, languages: readonly string[] = []): string {
  if (typeof text === 'string') return text
  const wanted = languages.flatMap((tag) => [tag, tag.replace(/-.*/, '')])
  const language = [...wanted, 'en'].find((tag) => Object.hasOwn(text, tag))
  return (language === undefined ? Object.values(text)[0] : text[language]) ?? ''
}
