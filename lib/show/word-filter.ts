import { IN_NAMES, IN_TEXT, type Lists } from './word-filter-lists'
import { isDigit, isGap, isLetter, runsOf, SPACE, type Run } from './word-filter-reading'
import { Disguise, isWholeWords, Lexicon, type Match } from './word-filter-search'

/** `offensive` is unmistakable. `doubtful` may be innocent, so a person should look at it. */
export type Screening = 'clean' | 'doubtful' | 'offensive'

/** How fit a word or a question is for a school class, in English or Swedish. */
export function screenText(text: string): Screening {
  return screen(text, TEXT_LEXICON)
}

/** Like `screenText`, but it knows real names, and some words that nobody is called. */
export function screenName(name: string): Screening {
  return screen(name, NAME_LEXICON)
}

const TEXT_LEXICON = lexiconOf(IN_TEXT)
const NAME_LEXICON = lexiconOf(IN_TEXT, IN_NAMES)

/** Triple brackets around a name, an antisemitic code. */
const ECHO = /\(\(\([^()]+\)\)\)/

function lexiconOf(...layers: Lists[]): Lexicon<Screening> {
  const lexicon = new Lexicon<Screening>()
  for (const { clean, doubtful, offensive } of layers) {
    // A rude phrase is as rude in one word, but "pen is" is innocent only in two.
    const joinedToo = (spelling: string): string[] => [spelling, spelling.replaceAll(SPACE, '')]
    for (const spelling of doubtful.flatMap(joinedToo)) lexicon.add(spelling, 'doubtful')
    for (const spelling of offensive.flatMap(joinedToo)) lexicon.add(spelling, 'offensive')
    for (const spelling of clean) lexicon.add(spelling, 'clean')
  }
  return lexicon
}

function screen(text: string, lexicon: Lexicon<Screening>): Screening {
  const runs = runsOf(text)
  const { matches, complete } = lexicon.search(runs)
  const innocent = matches.filter(({ entry, disguise }) => entry.label === 'clean' && !disguise)
  let worst: Screening = complete && !ECHO.test(text) ? 'clean' : 'doubtful'
  for (const match of matches) {
    const screening = judge(match, runs)
    if (screening === 'clean' || screening === worst) continue
    if (innocent.some(({ start, end }) => start <= match.start && end >= match.end)) continue
    if (screening === 'offensive') return screening
    worst = screening
  }
  return worst
}

/** A disguise that ordinary writing can produce by chance makes a match less certain. */
function judge(match: Match<Screening>, runs: Run[]): Screening {
  const { label, length, openStart } = match.entry
  const has = (disguise: number): boolean => (match.disguise & disguise) !== 0
  if (label === 'clean' || !match.disguise) return label
  const found = runs.slice(match.start, match.end)
  // "455" and "A55" are a number and a seat, and "höra" is Swedish.
  if (has(Disguise.signs) && !looksLikeWord(found)) return 'clean'
  if (has(Disguise.accented) && (length < 5 || has(Disguise.spaced))) return 'clean'

  const isSplit = has(Disguise.spaced | Disguise.jointed)
  if (isSplit && isSpeltOut(found)) return label
  if (isSplit && !isWholeWords(runs, match)) return 'clean'
  if (!has(Disguise.spaced | Disguise.doubled)) return label
  // Ordinary words double their letters and stand side by side: "rapping", "Ana L", "top 5 hit".
  if (label === 'doubtful') return 'clean'
  if (openStart) return label
  return has(Disguise.spaced) && has(Disguise.signs | Disguise.doubled) ? 'clean' : 'doubtful'
}

function looksLikeWord(runs: Run[]): boolean {
  const written = runs.filter(({ char }) => isLetter(char) || char === '$' || char === '@')
  return written.length > 1 || (written.length === 1 && runs.every(({ char }) => !isDigit(char)))
}

/** Letter by letter, as in "s h i t". */
function isSpeltOut(runs: Run[]): boolean {
  const isBetween = ({ char }: Run): boolean => isGap(char) || char === '*'
  return runs.every((run, at) => (at % 2 === 0 ? run.count === 1 : isBetween(run)))
}
