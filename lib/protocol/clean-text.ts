/** Control characters, half surrogate pairs, line separators and direction overrides. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu
/** No script piles this many marks on a letter, but a prankster does. */
const EXCESS_MARKS = /(\p{M}{8})\p{M}+/gu
/** The longest emoji are 15 code units. */
const UNITS_A_CHARACTER = 16

const characters = new Intl.Segmenter()

/** A guest's text, made safe to draw, and cut between two characters as a reader counts them. */
export function cleanText(sent: string, maxLength: number): string {
  const text = sent
    .trimStart()
    .slice(0, maxLength * UNITS_A_CHARACTER)
    .replace(UNSAFE, '')
    .replace(EXCESS_MARKS, '$1')
    .trim()
  if (text.length <= maxLength) return text

  let kept = 0
  for (const { index } of characters.segment(text)) {
    if (kept++ === maxLength) return text.slice(0, index).trimEnd()
  }
  return text
}
