import { cleanText } from '@/lib/protocol/clean-text'
import { refused, type Reading } from '@/lib/show/verdict'
import { isOffensive } from '@/lib/show/word-filter'

const VISIBLE = /(?!\p{Default_Ignorable_Code_Point})[\p{L}\p{N}\p{S}\p{P}]/u

/** A word or a post, cleaned like a name and on one line. */
export function readFreeText(sent: string, maxLength: number): Reading<string> {
  const value = cleanText(sent.replace(/\s+/g, ' '), maxLength).normalize()
  if (!VISIBLE.test(value)) return refused('invalid', 'The text is empty')
  return isOffensive(value) ? refused('filtered', 'The word filter stopped that text') : { value }
}
