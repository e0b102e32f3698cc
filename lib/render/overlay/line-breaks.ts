export type Measure = (text: string) => number

function segments(text: string, granularity: 'grapheme' | 'word'): string[] {
  const found = new Intl.Segmenter(undefined, { granularity }).segment(text)
  return Array.from(found, ({ segment }) => segment)
}

/** Cuts between whole characters, so that no emoji or accent is torn apart. */
export function shorten(text: string, width: number, measure: Measure): string {
  if (measure(text) <= width) return text
  let kept = ''
  for (const character of segments(text, 'grapheme')) {
    if (measure(`${kept}${character}…`) > width) break
    kept += character
  }
  return `${kept.trimEnd()}…`
}

/** Breaks between words, also in scripts that have no spaces, and inside a word only if it must. */
export function wrap(text: string, width: number, measure: Measure): string[] {
  const pieces = words(text.replace(/\s+/g, ' ').trim()).flatMap((word) =>
    measure(word.trimEnd()) > width ? segments(word, 'grapheme') : word,
  )
  const lines: string[] = []
  let line = ''
  for (const piece of pieces) {
    if (line !== '' && measure((line + piece).trimEnd()) > width) {
      lines.push(line.trimEnd())
      line = ''
    }
    line = (line + piece).trimStart()
  }
  return line === '' ? lines : [...lines, line.trimEnd()]
}

/** As few lines as `wrap` gives, without a lone word on the last of two or three. */
export function wrapEvenly(text: string, width: number, measure: Measure): string[] {
  const greedy = wrap(text, width, measure)
  if (greedy.length < 2 || greedy.length > 3) return greedy
  const narrower = [0.6, 0.7, 0.8, 0.9].map((share) => wrap(text, width * share, measure))
  const sameWords = (lines: string[]): boolean => lines.join(' ') === greedy.join(' ')
  return narrower.find((lines) => lines.length === greedy.length && sameWords(lines)) ?? greedy
}

/** Each with the punctuation and space that must stay with it. */
function words(text: string): string[] {
  const found: string[] = []
  for (const segment of segments(text, 'word')) {
    const last = found.at(-1) ?? ''
    const clings = last.endsWith(' ')
      ? false
      : /^[\s\p{P}]/u.test(segment) || /[\p{Ps}\p{Pi}]$/u.test(last)
    found.push(clings ? (found.pop() ?? '') + segment : segment)
  }
  return found
}

/** By its first letter, leaving out what is set apart in a bidirectional isolate. */
export function isRightToLeft(text: string): boolean {
  const [letter = ''] = /\p{L}/u.exec(text.replace(/\u2068.*?\u2069/gu, '')) ?? []
  return /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u.test(letter)
}
