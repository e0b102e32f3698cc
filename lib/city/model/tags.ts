import { isJsonObject } from '@/lib/protocol/json'

export type FeatureTags = ReadonlyMap<string, string>

const FOOT_M = 0.3048
const MILE_KM = 1.609344

const NUMBER = String.raw`(\d+(?:\.\d*)?|\.\d+)`
const METRES = new RegExp(String.raw`^${NUMBER}\s*(?:m|met(?:er|re)s?)?\.?$`)
const FEET = new RegExp(
  String.raw`^${NUMBER}\s*(?:'|′|ft|feet|foot)\.?\s*(?:${NUMBER}\s*(?:"|″|''|in)?)?$`,
)
const SPEED = new RegExp(String.raw`^${NUMBER}\s*(mph|km/?h|kph)?$`)
const COMPASS = 'n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw'.split(' ')

/** Reads tags from properties: plain, nested under `tags`, or in GDAL's `other_tags`. */
export function readTags(properties: Record<string, unknown> | null): FeatureTags {
  const { tags, other_tags: packed, ...plain } = properties ?? {}
  const entries = [
    ...(typeof packed === 'string' ? unpackTags(packed) : []),
    ...Object.entries(plain),
    ...(isJsonObject(tags) ? Object.entries(tags) : []),
  ]
  const found = new Map<string, string>()
  for (const [key, value] of entries) {
    const text = tagText(value)
    if (text) found.set(key.trim().toLowerCase(), text)
  }
  return found
}

function unpackTags(packed: string): [string, string][] {
  const matches = packed.matchAll(/"((?:[^"\\]|\\.)*)"=>"((?:[^"\\]|\\.)*)"/g)
  return Array.from(matches, ([, key = '', value = '']) => [key, value.replace(/\\(.)/g, '$1')])
}

function tagText(value: unknown): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no'
  if (typeof value === 'number') return String(value)
  return typeof value === 'string' ? value.trim().toLowerCase() : ''
}

/** Whether a tag is there and is not "no". */
export function isSet(tags: FeatureTags, key: string): boolean {
  return !['no', 'false'].includes(tags.get(key) ?? 'no')
}

/** Looks up a tag's value in a table. */
export function lookUp<Value>(
  table: Readonly<Record<string, Value>>,
  value: string | undefined,
): Value | undefined {
  return value !== undefined && Object.hasOwn(table, value) ? table[value] : undefined
}

export function isUnderground(tags: FeatureTags): boolean {
  return tags.get('location') === 'underground' || tags.get('parking') === 'underground'
}

/** Metres, from "86", "86 m", "12,5", "280 ft" or `6'2"`. */
export function parseLength(text: string | undefined): number | undefined {
  return largest(text, (value) => {
    const [, metres] = METRES.exec(value) ?? []
    if (metres) return Number(metres)
    const [, feet, inches = 0] = FEET.exec(value) ?? []
    return feet ? (Number(feet) + Number(inches) / 12) * FOOT_M : NaN
  })
}

/** A number of levels or lanes, from "7", "2.5", "7-9" or "3;4". */
export function parseCount(text: string | undefined): number | undefined {
  return largest(text, (value) => (/^\d+(\.\d+)?$/.test(value) ? Number(value) : NaN))
}

/** Kilometres an hour, from "50" or "30 mph". */
export function parseSpeed(text: string | undefined): number | undefined {
  return largest(text, (value) => {
    const [, speed, unit] = SPEED.exec(value) ?? []
    return Number(speed) * (unit === 'mph' ? MILE_KM : 1)
  })
}

/** Degrees clockwise from north, from "135" or "SE". */
export function parseBearing(text: string | undefined): number | undefined {
  if (!text) return undefined
  const bearing = COMPASS.includes(text) ? COMPASS.indexOf(text) * 22.5 : Number(text)
  return Number.isFinite(bearing) ? bearing : undefined
}

/** A tag may hold a list or a range, which stands for its largest value. */
function largest(text: string | undefined, parse: (value: string) => number): number | undefined {
  const values = (text ?? '')
    .replace(/(?<=\d),(?=\d{3}\b)/g, '')
    .replace(/(?<=\d),(?=\d)/g, '.')
    .split(/;|(?<=\d)\s*[-–]/)
    .map((value) => parse(value.trim()))
    .filter(Number.isFinite)
  return values.length > 0 ? Math.max(...values) : undefined
}
