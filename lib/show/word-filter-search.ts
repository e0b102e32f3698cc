import {
  APOSTROPHE,
  isDigit,
  isGap,
  isLetter,
  isPlainLetter,
  SPACE,
  type Run,
} from './word-filter-reading'

/** One spelling from a list. An open end may have more letters beside it. */
export interface ListedPattern<Label> {
  label: Label
  length: number
  openStart: boolean
  openEnd: boolean
}

/** The ways in which a text can depart from an entry's spelling, as bits. */
export const Disguise = {
  /** "fuuck" */
  doubled: 1,
  /** "fuuuuck" */
  stretched: 2,
  /** "sh1t" */
  signs: 4,
  /** "fäggot" */
  accented: 8,
  /** "fu.ck" */
  jointed: 16,
  /** "fu ck" */
  spaced: 32,
} as const

/** An entry found in the runs from `start` up to `end`. */
export interface Match<Label> {
  entry: ListedPattern<Label>
  start: number
  end: number
  disguise: number
}

interface TrieNode<Label> {
  next: Map<string, TrieNode<Label>>
  /** The `bitOf` each key of `next`. Most look-ups miss, and this is far quicker to ask. */
  bits: number
  entries: ListedPattern<Label>[]
}

const STANDS_FOR = new Map(
  Object.entries({
    ...{ 0: 'o', 1: 'il', 3: 'e', 4: 'a', 5: 's', 6: 'g', 7: 't', 8: 'b', 9: 'g' },
    ...{ '@': 'a', $: 's', '!': 'i', '|': 'il', '*': 'aeiou', '#': 'aeiou' },
    ...{ å: 'a', ä: 'a', ö: 'o' },
  }).map(([sign, letters]) => [sign, [...letters]]),
)

/** Prose takes about three steps a character. Only a heap of signs takes this many. */
const MOST_STEPS = 1500

const newNode = <Label>(): TrieNode<Label> => ({ next: new Map(), bits: 0, entries: [] })
const bitOf = (char: string): number => 1 << (char.charCodeAt(0) % 32)
const childOf = <Label>(node: TrieNode<Label>, char: string): TrieNode<Label> | undefined =>
  node.bits & bitOf(char) ? node.next.get(char) : undefined

/** Finds listed words in a text, however they are disguised, in a bounded number of steps. */
export class Lexicon<Label> {
  private readonly atWordStart = newNode<Label>()
  private readonly anywhere = newNode<Label>()

  /** A hyphen marks an open end. A spelling that is added again takes the new label. */
  add(spelling: string, label: Label): void {
    const openStart = spelling.startsWith('-')
    const openEnd = spelling.endsWith('-')
    const chars = spelling.replace(/^-|-$/g, '').split('')
    let node = openStart ? this.anywhere : this.atWordStart
    for (const char of chars) {
      const next = node.next.get(char) ?? newNode()
      node.next.set(char, next)
      node.bits |= bitOf(char)
      node = next
    }
    const others = node.entries.filter((entry) => entry.openEnd !== openEnd)
    node.entries = [...others, { label, length: chars.length, openStart, openEnd }]
  }

  /** `complete` is false if the text has more readings than there are steps for. */
  search(runs: Run[]): { matches: Match<Label>[]; complete: boolean } {
    const matches: Match<Label>[] = []
    let steps = 0
    let start = 0

    const read = (node: TrieNode<Label>, at: number, disguise: number): void => {
      const run = runs[at]
      if (!run || ++steps > MOST_STEPS) return
      take(node, at, run.char, run.count, disguise)
      const letters = isPlainLetter(run.char) ? undefined : STANDS_FOR.get(run.char)
      if (!letters) return
      steps += letters.length
      const how = isLetter(run.char) ? Disguise.accented : Disguise.signs
      for (const letter of letters) take(node, at, letter, run.count, disguise | how)
    }

    const take = (
      from: TrieNode<Label>,
      at: number,
      char: string,
      count: number,
      how: number,
    ): void => {
      let node = childOf(from, char)
      for (let taken = 1; node && taken <= count; taken++, node = childOf(node, char)) {
        const surplus = count > 2 ? Disguise.stretched : Disguise.doubled
        goOn(node, at + 1, taken < count ? how | surplus : how)
      }
    }

    const goOn = (node: TrieNode<Label>, end: number, disguise: number): void => {
      for (const entry of node.entries) {
        if (entry.openEnd || isBoundary(runs[end - 1], runs[end])) {
          matches.push({ entry, start, end, disguise })
        }
      }
      const char = runs[end]?.char
      if (char === undefined || node.bits === 0) return
      if (!isGap(char)) read(node, end, disguise)
      if (isLetter(char) || isDigit(char)) return
      const nextWord = childOf(node, SPACE)
      if (nextWord) read(nextWord, end + 1, disguise)
      read(node, end + 1, disguise | (char === SPACE ? Disguise.spaced : Disguise.jointed))
    }

    for (; start < runs.length && steps <= MOST_STEPS; start++) {
      if (isGap(runs[start]?.char ?? SPACE)) continue
      read(this.anywhere, start, 0)
      if (isBoundary(runs[start], runs[start - 1])) read(this.atWordStart, start, 0)
    }
    return { matches, complete: steps <= MOST_STEPS }
  }
}

/** Digits may decorate a word ("shit99"), but they continue a number. */
function isBoundary(inside: Run | undefined, outside: Run | undefined): boolean {
  if (!inside || !outside) return true
  return !isLetter(outside.char) && !(isDigit(outside.char) && isDigit(inside.char))
}

/** Whether a match is made of whole words. The "s" of "it's" or "1960s" is not one. */
export function isWholeWords(runs: Run[], { start, end }: Match<unknown>): boolean {
  const before = runs[start - 1]?.char ?? SPACE
  const followsWord = before === APOSTROPHE ? start > 1 : isLetter(before) || isDigit(before)
  return !followsWord && isBoundary(runs[end - 1], runs[end])
}
