import { levelsToMetres, TALLEST_M } from '@/lib/city/model/solid'
import { parseCount, parseLength } from '@/lib/city/model/tags'
import type { Report } from '@/lib/city/source'
import { counted, plainName } from '@/lib/city/wording'
import { highest, quantile } from '@/lib/geometry/numbers'
import { UserError } from '@/lib/protocol/problem'
import {
  countNumbers,
  fieldsLike,
  firstText,
  likeliest,
  spellingsOf,
  type FieldCounts,
  type Properties,
} from './fields'

export interface HeightOptions {
  heightField?: string
  heightUnit?: 'm' | 'ft'
  /** Holds the ground's level, where the heights are above sea level. With `none`, they are not. */
  groundField?: string
}

const HEIGHT = 'height|hgt|ht|hojd|hojde|hoyde|hohe|hoehe|hoogte|hauteur|altura|altezza|korkeus'
const WHOSE = 'building|bldg|bld|measured|total|max|mean|avg|byggnads?|bygnings?|hus|gebae?ude'
const UNIT = 'm|met(?:er|re)s?|ft|feet'
const ROOF = 'roof|tak|dach|dak'
/** The likelier first. Names such as "ground height" and "elevation" are not a building's own. */
const HEIGHT_NAMES = [
  new RegExp(`^(${HEIGHT})(${UNIT})?$`),
  new RegExp(`^(${WHOSE})?(${HEIGHT})(${WHOSE})?(${UNIT})?$`),
  new RegExp(`^(${ROOF})?(${HEIGHT})(${ROOF})?(${UNIT})?$`),
  // A shapefile cuts "height_roof" to ten letters.
  /^heightroo$/,
]
const LEVEL = 'elev|elevation|level|altitude|alt|z|niva|kote'
/** Roofs above sea level. The Dutch 3DBAG draws its own blocks at the 70th percentile. */
const ROOF_LEVEL_NAMES = [
  /^(b3)?h(dak)?70p$/,
  /^(b3)?h(dak)?(50p|max)$/,
  new RegExp(`^((${ROOF}|top|max)(${LEVEL})|(${LEVEL})(${ROOF}|top|max))(${UNIT})?$`),
  /^altitudemaximaletoit$/,
]
const GROUND = 'ground|grnd|gnd|base|terrain|mark|gelae?nde|boden'
const GROUND_NAMES = [
  /maaiv|^altitudeminimalesol$/,
  new RegExp(
    `^((${GROUND})(${LEVEL}|${HEIGHT}|ele)?|(${LEVEL}|${HEIGHT}|h)(${GROUND}))(${UNIT})?$`,
  ),
  new RegExp(`^(min(${LEVEL})|(${LEVEL})min)$`),
]
const LEVELS =
  'levels|floors?|stories|storeys|vaningar|van|etager|etasjer|etages|geschosse|bouwlagen|plantas'
const LEVEL_NAMES = [
  new RegExp(`^(building|bldg|num|no|nb|n|antal|anzahl|aantal|b3)?(of)?(${LEVELS})$`),
]
/** No storey is this many metres high, and most are more feet than this. */
const STOREY_IN_FEET = 8
/** The tallest building there is. */
const RECORD = { metres: 830, feet: 2720 }
/** In metres, no district is without lower buildings than this. In feet, few have any. */
const LOWEST_IN_FEET = 10
const LOWEST_ON_A_HILL_M = 50
const ENOUGH_ROWS = 3

export interface HeightClues extends HeightOptions {
  name: string
  /** The file's coordinates were in feet. */
  isMappedInFeet: boolean
  /** It lies where councils measure in feet, and is not from a source that never does. */
  mayBeInFeet: boolean
}

/** Finds the buildings' heights and levels under whatever name, and gives them OpenStreetMap's. */
export function tagHeights(buildings: Properties[], clues: HeightClues, report: Report): void {
  const { name, heightField, heightUnit } = clues
  const counts = countNumbers(buildings)
  const heights = heightField
    ? named(heightField, 'heightField', counts, name)
    : guessHeights(counts, clues)
  const [field = ''] = heights
  const levels = likeliest(LEVEL_NAMES, counts)
  const stated = buildings.map((each) => firstText(each, heights))
  const aboveGround = field ? fromGround(field, stated, buildings, counts, clues, report) : stated

  const rows = buildings.map((each, at) => ({
    each,
    height: aboveGround[at] ?? '',
    levels: firstText(each, levels),
  }))
  const feet = heightUnit ? undefined : field && signOfFeet(field, rows, clues)
  const withUnit = (text: string): string =>
    (heightUnit === 'ft' || feet) && /\d$/.test(text) ? `${text} ft` : text
  for (const { each, height, levels } of rows) {
    const replaced =
      heightField || aboveGround !== stated ? spellingsOf('height', Object.keys(each)) : []
    for (const key of replaced) delete each[key]
    if (height) each.height = withUnit(height)
    if (each.min_height) each.min_height = withUnit(firstText(each, ['min_height']))
    if (levels) each['building:levels'] = levels
  }

  const { warnings } = report
  if (field && !heightField && !/^(building:)?height$/i.test(field) && aboveGround.some(Boolean)) {
    warnings.push(
      `Guessed that "${field}" holds the heights in ${name}. Name another with --height-field.`,
    )
  }
  if (feet) {
    warnings.push(
      `Guessed that the heights in ${name} are in feet, since ${feet}. If not, give --height-unit m.`,
    )
  } else if (!heightUnit) {
    warnings.push(...doubtsOf(plainNumbers(aboveGround), aboveGround !== stated, clues))
  }
  warnings.push(
    ...describeRejected(
      rows.map((row) => ({ ...row, height: withUnit(row.height) })),
      name,
    ),
  )
}

export function mostHaveHeights(rows: Properties[]): boolean {
  const counts = countNumbers(rows)
  const fields = [HEIGHT_NAMES, ROOF_LEVEL_NAMES, LEVEL_NAMES].flatMap((patterns) =>
    likeliest(patterns, counts),
  )
  return fields.some((field) => (counts.get(field) ?? 0) >= rows.length / 2)
}

function named(field: string, needs: string, counts: FieldCounts, name: string): string[] {
  const found = spellingsOf(field, counts.keys())
  if (found.length > 0) return found
  const choices = [...counts].filter(([, count]) => count > 0).map(([key]) => key)
  throw new UserError(
    `${name} has no field named "${field}". ` +
      (choices.length > 0 ? `Those with numbers are: ${choices.join(', ')}.` : 'None has numbers.'),
    { needs, choices },
  )
}

function guessHeights(counts: FieldCounts, { groundField }: HeightOptions): string[] {
  const [own, aboveSea] = [likeliest(HEIGHT_NAMES, counts), likeliest(ROOF_LEVEL_NAMES, counts)]
  const prefersSea = groundField !== undefined && groundField !== 'none' && aboveSea.length > 0
  return prefersSea || own.length === 0 ? aboveSea : own
}

/** Takes the ground's level from heights that are above sea level. Others are returned as they are. */
function fromGround(
  field: string,
  stated: string[],
  buildings: Properties[],
  counts: FieldCounts,
  { name, groundField }: HeightClues,
  { warnings }: Report,
): string[] {
  if (groundField === 'none') return stated
  const isRoofLevel = fieldsLike(ROOF_LEVEL_NAMES, [field]).length > 0
  const grounds = groundField
    ? named(groundField, 'groundField', counts, name)
    : fieldsLike(GROUND_NAMES, [...counts.keys()]).slice(0, 1)
  if (grounds.length === 0) {
    if (!isRoofLevel) return stated
    warnings.push(
      `Ignored "${field}" in ${name}, since it is above sea level and no field has the ground's level. ` +
        'Name that field with --ground-field, or give --ground-field none if the heights are above the ground.',
    )
    return stated.map(() => '')
  }

  const levels = buildings.map((each) => Number.parseFloat(firstText(each, grounds)))
  const rises = stated.map((text, at) => Number.parseFloat(text) - (levels[at] ?? NaN))
  if (!groundField) {
    if (!isRoofLevel && !followsGround(rises, levels)) return stated
    warnings.push(
      `Guessed that "${field}" in ${name} is above sea level, and took "${grounds[0]}" from it. ` +
        'If not, give --ground-field none.',
    )
  }
  return rises.map((rise) => (Number.isFinite(rise) ? String(Number(rise.toFixed(3))) : ''))
}

/** Nearly every height is a little more than the ground's level, which is no chance. */
function followsGround(rises: number[], levels: number[]): boolean {
  const known = rises.filter(Number.isFinite)
  if (known.length < ENOUGH_ROWS) return false
  return (
    quantile(known, 0.05) > 1 &&
    quantile(levels.filter(Number.isFinite), 0.5) > quantile(known, 0.5)
  )
}

/** Those that do not state their own unit. */
function plainNumbers(texts: string[]): number[] {
  return texts.map(Number).filter((value) => value > 0)
}

function signOfFeet(
  field: string,
  rows: { height: string; levels: string }[],
  clues: HeightClues,
): string | undefined {
  const values = plainNumbers(rows.map(({ height }) => height))
  if (values.length === 0) return undefined
  if (/(ft|feet)$/.test(plainName(field))) return 'their field says so'
  if (/ (m|met(er|re)s?)$/.test(plainName(field))) return undefined
  const storeys = rows
    .map(({ height, levels }) => (parseLength(height) ?? NaN) / (parseCount(levels) || NaN))
    .filter(Number.isFinite)
  if (storeys.length >= ENOUGH_ROWS) {
    return quantile(storeys, 0.25) > STOREY_IN_FEET ? 'their storeys would be too tall' : undefined
  }
  if (clues.isMappedInFeet) return 'its coordinates are'
  if (clues.mayBeInFeet && /^height ?roof?$/.test(plainName(field)))
    return 'New York publishes that field in feet'

  // A town high in the mountains, measured from the sea, has no low values at all.
  const [low, tallest] = [quantile(values, 0.1), highest(values)]
  const isBeyondRecord = tallest > RECORD.metres && tallest <= RECORD.feet && low < tallest / 2
  return isBeyondRecord && low >= LOWEST_IN_FEET ? `no building is ${tallest} m tall` : undefined
}

function doubtsOf(
  values: number[],
  isFromGround: boolean,
  { name, mayBeInFeet, groundField }: HeightClues,
): string[] {
  if (values.length < ENOUGH_ROWS) return []
  const low = quantile(values, 0.05)
  const start = `Hardly a building in ${name} is lower than ${Math.floor(low)} m.`
  if (mayBeInFeet && low >= LOWEST_IN_FEET)
    return [`${start} If the heights are in feet, give --height-unit ft.`]
  if (low < LOWEST_ON_A_HILL_M || isFromGround || groundField) return []
  return [
    `${start} If the heights are above sea level, name the field with the ground's level with --ground-field.`,
  ]
}

/** Names what no building can have. Zero is how most files say that a value is not known. */
export function describeRejected(
  rows: { height?: string; levels?: string }[],
  name: string,
): string[] {
  const kinds = [
    ['height', 'height', parseLength],
    ['levels', 'storey count', levelsToMetres],
  ] as const
  return kinds.flatMap(([key, noun, toMetres]) => {
    const rejected = rows
      .map((row) => row[key] ?? '')
      .filter(
        (text) => text && Number.parseFloat(text) !== 0 && !((toMetres(text) ?? NaN) < TALLEST_M),
      )
    if (rejected.length === 0) return []
    const examples = [...new Set(rejected)].slice(0, 5).map((text) => `"${text.slice(0, 20)}"`)
    return `Ignored ${counted(rejected.length, noun)} in ${name} that no building can have: ${examples.join(', ')}.`
  })
}
