import { en } from './en'
import { sv } from './sv'

export const LANGUAGES = { en, sv }
export type Language = keyof typeof LANGUAGES

const isLanguage = (tag: string): tag is Language => Object.hasOwn(LANGUAGES, tag)

/** The first of the reader's languages that the phone speaks, else English. */
export function pickLanguage(tags: readonly string[]): Language {
  return (
    tags
      .map((tag) =>
        tag
          .trim()
          .toLowerCase()
          .replace(/[-;].*/, ''),
      )
      .find(isLanguage) ?? 'en'
  )
}

/** Browsers list `Accept-Language` best first, so its weights add nothing. */
export function languageInHeader(acceptLanguage = ''): Language {
  return pickLanguage(acceptLanguage.split(','))
}
