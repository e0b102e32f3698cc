import { ANYWHERE, BEGINNINGS, INNOCENT, NAMES, NOT_NAMES, WHOLE } from './word-filter-lists'
import { readingsOf, wordsOf } from './word-filter-reading'

/** How many neighbours are tried as one word, as in "fu ck". */
const MOST_PIECES = 4
/** No pattern looks at more than this, which keeps the work linear. */
const WINDOW = 64

const anyOf = (patterns: string[]): string => `(?:${patterns.join('|')})`
const exactly = (patterns: string[]): RegExp => new RegExp(`^${anyOf(patterns)}$`)

const RUDE = new RegExp(`${anyOf(ANYWHERE)}|^${anyOf(BEGINNINGS)}|^${anyOf(WHOLE)}$`)
const RUDE_IN_PIECES = exactly([`${anyOf(ANYWHERE)}(?:s|a|er|ing)?`, 'shit', 'cunt'])
const RUDE_WHEN_SPELT = new RegExp(anyOf(['shit', 'cunt', 'whore', 'hora', 'kuk']))
const INNOCENT_WORD = exactly(INNOCENT)
const INNOCENT_NAME = exactly([...INNOCENT, ...NAMES])
const NOT_A_NAME = exactly(NOT_NAMES)

/** Whether a text is unfit for a school class, in English or Swedish. */
export function isOffensive(text: string): boolean {
  return holdsRudeWord(text, INNOCENT_WORD)
}

/** Like `isOffensive`, but it knows real names, and some words that nobody is called. */
export function isOffensiveName(name: string): boolean {
  return holdsRudeWord(name, INNOCENT_NAME) || wordsOf(name).some((word) => NOT_A_NAME.test(word))
}

function holdsRudeWord(text: string, innocent: RegExp): boolean {
  const isRude = (word: string): boolean =>
    windowsOf(word).some((part) => !innocent.test(part) && unstretched(part).some(matchesRude))
  const words = wordsOf(text)
  const speltOut = speltOutIn(words).flatMap(readingsOf)
  return (
    words.flatMap(readingsOf).some(isRude) ||
    speltOut.some((word) => isRude(word) || RUDE_WHEN_SPELT.test(word)) ||
    words.some((_, at) => beginsSplitWord(words.slice(at, at + MOST_PIECES), innocent))
  )
}

const matchesRude = (word: string): boolean => RUDE.test(word)

/** Ordinary words double their letters, so doubles are undone only to find the worst. */
function unstretched(word: string): string[] {
  if (!/(.)\1/.test(word)) return [word]
  const single = word.replace(/(.)\1+/g, '$1')
  if (!/(.)\1\1/.test(word)) return RUDE_IN_PIECES.test(single) ? [single] : [word]
  const doubledConsonants = word.replace(/([aeiouyåäö])\1+/g, '$1').replace(/(.)\1+/g, '$1$1')
  return [word, single, doubledConsonants, word.replace(/(.)\1{2,}/g, '$1')]
}

/** They overlap, so that no word is lost at a cut. */
function windowsOf(word: string): string[] {
  const short = word.replace(/(.)\1{3,}/g, '$1$1$1')
  if (short.length <= WINDOW) return [short]
  const step = WINDOW / 2
  const count = Math.ceil(short.length / step) - 1
  return Array.from({ length: count }, (_, at) => short.slice(at * step, at * step + WINDOW))
}

/** Runs of single letters, joined: "s h i t". */
function speltOutIn(words: string[]): string[] {
  const letters = words.map((word) => (word.length === 1 ? word : ' '))
  return letters.join('').match(/\S{3,}/g) ?? []
}

function beginsSplitWord([first = '', ...rest]: string[], innocent: RegExp): boolean {
  let joined = first
  return rest.some((piece) => {
    joined += piece
    return readingsOf(joined).some((word) => RUDE_IN_PIECES.test(word) && !innocent.test(word))
  })
}
