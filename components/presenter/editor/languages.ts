import { languageName } from '@/lib/authoring/place-name'
import type { Choice } from './form/select-field'

const OFFERED =
  'en sv da nb fi is de nl fr es pt it pl cs sk hu ro el et lv lt uk ru tr ar fa he so hi zh ja ko se'

export function languageChoices(taken: readonly string[] = []): Choice[] {
  return OFFERED.split(' ')
    .filter((tag) => !taken.includes(tag))
    .map((tag) => ({ value: tag, text: languageName(tag) }))
    .sort((a, b) => a.text.localeCompare(b.text, 'en'))
}
