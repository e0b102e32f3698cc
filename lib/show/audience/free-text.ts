import { cleanText } from '@/lib/protocol/clean-text'
import { refused, type Reading } from '@/lib/show/verdict'
import { screenText } from '@/lib/show/word-filter'

const VISIBLE = /(?!\p{Default_Ignorable_Code_Point})[\p{L}\p{N}\p{S}\p{P}]/u
/** Code units. Far more than any text keeps, and few enough to cost nothing. */
const MOST_READ = 4096

/** A word or a post, cleaned like a name and on one line. */
export function readFreeText(sent: string, maxLength: number): Reading<string> {
  const line = sent.trimStart().slice(0, MOST_READ).replace(/\s+/g, ' ')
  const value = cleanText(line, maxLength).normalize()
  if (!VISIBLE.test(value)) return refused('invalid', 'The text is empty')
  if (screenText(value) !== 'offensive') return { value }
  return refused('filtered', 'The word filter stopped that text')
}

/** Text that the filter is unsure of is shown only on the presenter's word. */
export const isDoubtful = (text: string): boolean => screenText(text) !== 'clean'
