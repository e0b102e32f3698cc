import { distance } from 'fastest-levenshtein'
import type { Path } from './values'

export interface Mistake {
  path: Path
  /** A sentence that makes sense both after the field's name and under its input. */
  message: string
  /** The show cannot run until it is mended. */
  fatal: boolean
}

const LONGEST_QUOTE = 60

export const fatal = (path: Path, message: string): Mistake => ({ path, message, fatal: true })
export const flaw = (path: Path, message: string): Mistake => ({ path, message, fatal: false })

export function quoted(value: unknown): string {
  const json = JSON.stringify(value) ?? 'nothing'
  return json.length > LONGEST_QUOTE ? `${json.slice(0, LONGEST_QUOTE)}…` : json
}

/** A sentence to append, with its leading space, or nothing if no name is close. */
export function didYouMean(typed: unknown, names: readonly unknown[]): string {
  if (typeof typed !== 'string') return ''
  const [closest] = names
    .filter((name) => typeof name === 'string')
    .map((name) => ({ name, edits: distance(typed.toLowerCase(), name.toLowerCase()) }))
    .sort((a, b) => a.edits - b.edits)
  const isClose = closest && closest.edits <= Math.min(2, Math.ceil(typed.length / 2))
  return isClose ? ` Did you mean ${quoted(closest.name)}?` : ''
}
