import { distance } from 'fastest-levenshtein'
import type { JsonPath } from './values'

export interface Mistake {
  path: JsonPath
  /** A sentence that makes sense both after the field's name and under its input. */
  message: string
  /** Says both where and what, if that reads better than the place followed by the message. */
  summary?: string
  /** The show cannot run until it is mended. */
  fatal: boolean
}

/** Checking stops after this many, which bounds its time and memory. */
export const MOST_MISTAKES = 100_000

const LONGEST_QUOTE = 60
const LONGEST_GUESS = 100
const MOST_EDITS = 2

export const fatal = (path: JsonPath, message: string): Mistake => ({ path, message, fatal: true })
export const flaw = (path: JsonPath, message: string): Mistake => ({ path, message, fatal: false })

/** Adds mistakes to a list until it is full. What is not needed is never computed. */
export function collect<Item extends Mistake>(list: Item[], more: Iterable<Item>): void {
  for (const mistake of more) {
    if (list.length >= MOST_MISTAKES) return
    list.push(mistake)
  }
}

export function shortened(text: string, longest = LONGEST_QUOTE): string {
  return text.length > longest ? `${text.slice(0, longest)}…` : text
}

export const quoted = (value: unknown): string => shortened(JSON.stringify(value) ?? 'nothing')

/** A sentence to append, with its leading space, or nothing if no name is close. */
export function didYouMean(typed: unknown, names: readonly unknown[]): string {
  if (typeof typed !== 'string' || typed.length > LONGEST_GUESS) return ''
  const [closest] = names
    .filter((name) => typeof name === 'string')
    .filter((name) => Math.abs(name.length - typed.length) <= MOST_EDITS)
    .map((name) => ({ name, edits: distance(typed.toLowerCase(), name.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits)
  const isClose = closest && closest.edits <= Math.min(MOST_EDITS, Math.ceil(typed.length / 2))
  return isClose ? ` Did you mean ${quoted(closest.name)}?` : ''
}
