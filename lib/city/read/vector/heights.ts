import { parseCount, parseLength } from '@/lib/city/model/tags'
import type { Report } from '@/lib/city/source'
import { plainName } from '@/lib/city/wording'
import { quantile } from '@/lib/geometry/numbers'
import { UserError } from '@/lib/protocol/problem'

type Properties = Record<string, unknown>

export interface HeightOptions {
  heightField?: string
  heightUnit?: 'm' | 'ft'
  /** Holds the ground's height above sea level, where the buildings' heights are above that too. */
  groundField?: string
}

const HEIGHT = 'height|hgt|ht|hojd|hojde|hoyde|hohe|hoehe|hoogte|hauteur|altura|altezza|korkeus'
const WHOSE = 'building|bldg|bld|measured|total|max|mean|avg|byggnads?|bygnings?|hus|gebae?ude'
const UNIT = 'm|met(?:er|re)s?|ft|feet'
/** The likelier first. Names such as "ground height" and "elevation" are not a building's own. */
const HEIGHT_NAMES = [
  new RegExp(`^(${HEIGHT})(${UNIT})?$`),
  new RegExp(`^(${WHOSE})?(${HEIGHT})(${WHOSE})?(${UNIT})?$`),
  new RegExp(`^(roof)?(${HEIGHT})(roof)?(${UNIT})?$`),
]
const OTHER_OSM_HEIGHTS = ['roof:height', 'maxheight']
const LEVELS =
  'levels|floors?|stories|storeys|vaningar|van|etager|etasjer|etages|geschosse|bouwlagen|plantas'
const LEVEL_NAMES = [
  new RegExp(`^(building|bldg|num|no|nb|n|antal|anzahl|aantal)?(of)?(${LEVELS})$`),
]
/** No storey is this many metres high, and most are more feet than this. */
const STOREY_IN_FEET = 8

export interface HeightClues extends HeightOptions {
  name: string
  /** The file's coordinates were in feet. */
  isMappedInFeet: boolean
}

/** Finds the buildings' heights and levels under whatever name, and gives them OpenStreetMap's. */
export function tagHeights(buildings: Properties[], clues: HeightClues, report: Report): void {
  const { name, heightField, heightUnit } = clues
  const counts = countNumbers(buildings)
  const filled = [...counts].filter(([, count]) => count > 0).map(([key]) => key)
  const heights = heightField
    ? spellingsOf(heightField, [...counts.keys()])
    : likeliest(HEIGHT_NAMES, counts)
  const levels = likeliest(LEVEL_NAMES, counts)
  if (heightField && heights.length === 0) {
    throw new UserError(
      `${name} has no field named "${heightField}". ` +
        (filled.length > 0 ? `Those with numbers are: ${filled.join(', ')}.` : 'None has numbers.'),
    )
  }

  const [height] = heights
  const rows = buildings.map((each) => ({
    each,
    height: firstText(each, heights),
    levels: firstText(each, levels),
  }))
  const feet = heightUnit ? undefined : height && signOfFeet(height, rows, clues.isMappedInFeet)
  for (const { each, height, levels } of rows) {
    const isFeet = (heightUnit === 'ft' || feet) && /\d$/.test(height)
    if (heightField) for (const key of spellingsOf('height', Object.keys(each))) delete each[key]
    if (height) each.height = isFeet ? `${height} ft` : height
    if (levels) each['building:levels'] = levels
  }

  if (height && !heightField && !/^(building:)?height$/i.test(height)) {
    report.warnings.push(
      `Guessed that "${height}" holds the heights in ${name}. Name another with --height-field.`,
    )
  }
  if (feet) {
    report.warnings.push(
      `Guessed that the heights in ${name} are in feet, since ${feet}. If not, give --height-unit m.`,
    )
  }
}

function signOfFeet(
  field: string,
  rows: { height: string; levels: string }[],
  isMappedInFeet: boolean,
): string | undefined {
  if (/(ft|feet)$/.test(plainName(field))) return 'their field says so'
  if (/ (m|met(er|re)s?)$/.test(plainName(field))) return undefined
  const storeys = rows
    .map(({ height, levels }) => (parseLength(height) ?? NaN) / (parseCount(levels) || NaN))
    .filter(Number.isFinite)
  if (storeys.length >= 3) {
    return quantile(storeys, 0.25) > STOREY_IN_FEET ? 'their storeys would be too tall' : undefined
  }
  return isMappedInFeet ? 'its coordinates are' : undefined
}

const squeezed = (name: string): string => plainName(name).replaceAll(' ', '')

function spellingsOf(field: string, names: string[]): string[] {
  return names.filter((name) => squeezed(name) === squeezed(field))
}

/** For each field, how many rows have a number above zero in it. */
function countNumbers(rows: Properties[]): Map<string, number> {
  const counts = new Map<string, number>()
  for (const [key, value] of rows.flatMap((row) => Object.entries(row))) {
    counts.set(key, (counts.get(key) ?? 0) + (/^[\d.]*[1-9]/.test(textOf(value)) ? 1 : 0))
  }
  return counts
}

/** The best name wins, unless its field is mostly empty and another's is not. */
function likeliest(patterns: RegExp[], counts: Map<string, number>): string[] {
  const names = [...counts.keys()].filter(
    (name) => counts.get(name) && !OTHER_OSM_HEIGHTS.includes(name),
  )
  const fitting = patterns.flatMap((pattern) =>
    names.filter((name) => pattern.test(squeezed(name))),
  )
  const most = Math.max(...fitting.map((name) => counts.get(name) ?? 0))
  const best = fitting.find((name) => (counts.get(name) ?? 0) >= most / 2)
  return best ? spellingsOf(best, names) : []
}

export function mostHaveHeights(rows: Properties[]): boolean {
  const counts = countNumbers(rows)
  const fields = [HEIGHT_NAMES, LEVEL_NAMES].flatMap((patterns) => likeliest(patterns, counts))
  return fields.some((field) => (counts.get(field) ?? 0) > rows.length / 2)
}

function firstText(properties: Properties, keys: string[]): string {
  return keys.map((key) => textOf(properties[key])).find(Boolean) ?? ''
}

/** A surveyor's "12,345" is twelve metres and a bit, though OpenStreetMap's would be thousands. */
function textOf(value: unknown): string {
  if (typeof value === 'number') return String(value)
  if (typeof value !== 'string') return ''
  return value
    .trim()
    .toLowerCase()
    .replace(/^(\d+),(\d+)( ?m)?$/, '$1.$2$3')
}
