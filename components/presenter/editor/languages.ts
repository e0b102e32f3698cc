import type { Choice } from './form/select-field'

const OFFERED =
  'en sv da nb fi is de nl fr es pt it pl cs sk hu ro el et lv lt uk ru tr ar fa he so hi zh ja ko se'

const NAMES = new Intl.DisplayNames('en', { type: 'language' })

export function languageName(tag: string): string {
  try {
    return NAMES.of(tag) ?? tag
  } catch {
    // A file can have any tag.
    return tag
  }
}

export function languageChoices(taken: readonly string[] = []): Choice[] {
  return OFFERED.split(' ')
    .filter((tag) => !taken.includes(tag))
    .map((tag) => ({ value: tag, text: languageName(tag) }))
    .sort((a, b) => a.text.localeCompare(b.text, 'en'))
}
