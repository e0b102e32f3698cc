// A file's attributes, whose names are in any language and whose numbers may be text.
import { plainName } from '@/lib/city/wording'

export type Properties = Record<string, unknown>

/** For each field, how many rows have a number other than zero in it. */
export type FieldCounts = Map<string, number>

const OTHER_OSM_HEIGHTS = ['roof:height', 'maxheight']

const squeezed = (name: string): string => plainName(name).replaceAll(' ', '')

export function spellingsOf(field: string, names: Iterable<string>): string[] {
  return [...names].filter((name) => squeezed(name) === squeezed(field))
}

export function countNumbers(rows: Properties[]): FieldCounts {
  const counts: FieldCounts = new Map()
  for (const row of rows) {
    for (const [key, value] of Object.entries(row)) {
      counts.set(key, (counts.get(key) ?? 0) + (/^-?[\d.]*[1-9]/.test(textOf(value)) ? 1 : 0))
    }
  }
  return counts
}

/** The best name wins, unless its field is mostly empty and another's is not. */
export function likeliest(patterns: RegExp[], counts: FieldCounts): string[] {
  const names = [...counts.keys()].filter(
    (name) => counts.get(name) && !OTHER_OSM_HEIGHTS.includes(name),
  )
  const fitting = fieldsLike(patterns, names)
  const most = Math.max(...fitting.map((name) => counts.get(name) ?? 0))
  const best = fitting.find((name) => (counts.get(name) ?? 0) >= most / 2)
  return best ? spellingsOf(best, names) : []
}

/** The patterns match names without case, accents, spaces or punctuation. */
export function fieldsLike(patterns: RegExp[], names: string[]): string[] {
  return patterns.flatMap((pattern) => names.filter((name) => pattern.test(squeezed(name))))
}

export function firstText(properties: Properties, keys: string[]): string {
  return keys.map((key) => textOf(properties[key])).find(Boolean) ?? ''
}

/** A surveyor's "12,345" is twelve metres and a bit, though OpenStreetMap's would be thousands. */
function textOf(value: unknown): string {
  if (typeof value === 'number') return String(value)
  if (typeof value !== 'string') return ''
  return value
    .trim()
    .toLowerCase()
    .replace(/^(-?\d+),(\d+)( ?m)?$/, '$1.$2$3')
}
