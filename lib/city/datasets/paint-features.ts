import { crop } from '@/lib/city/model/crop'
import { edgesOf, projection } from '@/lib/city/model/map-frame'
import { toShape } from '@/lib/city/model/shapes'
import { MapCanvas } from '@/lib/city/raster/map-canvas'
import {
  decimalMarkOf,
  firstUnclear,
  labelOf,
  parseNumber,
  type DecimalMark,
} from '@/lib/city/read/tables/values'
import { positionsOf } from '@/lib/city/read/vector/to-lon-lat'
import type { CityFeature } from '@/lib/city/source'
import { asTitle, counted, plainName } from '@/lib/city/wording'
import { boxAround, boxHolds } from '@/lib/geometry/box'
import { sortedBy } from '@/lib/geometry/lists'
import { clamp, sum } from '@/lib/geometry/numbers'
import type { Legend } from '@/lib/protocol/legend'
import { UserError } from '@/lib/protocol/problem'
import { lookLikeIds, MOST_CODES, namesClasses, namesLandCover, namesNoMeasure } from './codes'
import { outsideCity, type Placed, type Placing } from './placing'
import {
  classScale,
  FEW_CLASSES,
  numberScale,
  PLAIN_COLOR,
  UNKNOWN_COLOR,
  wantsRamp,
} from './scales'

const WIDTH = 3072
const EDGE = 'rgba(10,14,22,0.55)'
const GLOBE = { minX: -180, minZ: -90, maxX: 180, maxZ: 90 }
/** Makes `crop` take a closed line for a line. */
const AS_DRAWN = new Map([['highway', 'road']])

/** Draws points, lines and areas in WGS 84, each in the colour of its value. */
export function paintFeatures(
  features: readonly CityFeature[],
  mark: DecimalMark | undefined,
  placing: Placing,
): Placed {
  const { path, city, report } = placing
  const [project, edges] = [projection(city), edgesOf(city)]
  const shown = features
    .map(({ geometry, properties }) => ({
      ...crop(toShape(AS_DRAWN, geometry, project), edges),
      row: properties ?? {},
    }))
    .filter(({ points, lines, polygons }) => points.length + lines.length + polygons.length > 0)
  if (shown.length === 0) {
    const extent = boxAround([...positionsOf(features)].filter((at) => boxHolds(GLOBE, at)))
    throw extent.minX > extent.maxX
      ? new UserError(`${path} has no geometry in it.`)
      : outsideCity(placing, extent)
  }
  if (shown.length < features.length) {
    const missed = counted(features.length - shown.length, 'feature')
    report.warnings.push(
      `Skipped ${missed} of ${features.length.toLocaleString('en')} for not being on the map.`,
    )
  }

  const rows = shown.map(({ row }) => row)
  const { inks, ...about } = colorRows(rows, mark, placing)
  const marks = sortedBy(
    shown.map((shape, index) => ({ ...shape, color: '', order: 0, ...inks[index] })),
    ({ order }) => order,
  )

  // Few marks are drawn large enough to see from any seat, and many small enough to tell apart.
  const sizeFor = (count: number, least: number, most: number): number =>
    city.widthM * clamp(0.11 / Math.sqrt(count), least, most)
  const radius = sizeFor(sum(marks.map(({ points }) => points.length)), 0.0012, 0.009)
  const width = sizeFor(sum(marks.map(({ lines }) => lines.length)), 0.0014, 0.005)
  const sheet = new MapCanvas(city, WIDTH)
  for (const { polygons, color } of marks.filter(({ polygons }) => polygons.length > 0)) {
    sheet.fill(polygons, color, sheet.pixelM)
  }
  for (const { lines, color } of marks)
    for (const line of lines) sheet.stroke(line, { color, width })
  for (const { points, color } of marks) {
    for (const point of points) {
      sheet.dot(point, radius * 1.18, EDGE)
      sheet.dot(point, radius, color)
    }
  }
  return { picture: sheet.toPicture(), ...about }
}

type FieldValues = Record<string, unknown>

interface Coloring {
  /** For each row: its colour, and its turn, so that high values end up on top. */
  inks: { color: string; order: number }[]
  legend: Legend
  field?: string
  fields: string[]
}

/** The size of a shape is seldom what its file is about. */
const SIZE_NAME = /^(area|perimeter|length|leng)( |$)/
const NO_VALUE = /^(|n\/?a|#n\/a|null|nan|none|-+|\.+|–|-9{3,}([.,]0*)?)$/i
const MOSTLY = 0.8
const MOST_FIELDS = 40

interface FieldColumn {
  name: string
  labels: string[]
  /** Only if most of its values are numbers. */
  numbers?: number[]
  /** A number that was taken to have decimals, though nothing shows that it is not thousands. */
  unclear?: string
  /** Its name says that its whole numbers stand for classes. */
  areCodes: boolean
  classes: number
  filled: number
}

/** Colours rows by the field that the user named, or else by the likeliest. */
function colorRows(
  rows: readonly FieldValues[],
  mark: DecimalMark | undefined,
  placing: Placing,
): Coloring {
  const { path, options, report } = placing
  const names = [...new Set(rows.flatMap(Object.keys))]
  const columns = names.map((name) => columnOf(name, rows, mark)).filter(({ filled }) => filled > 0)
  const usable = columns.filter(
    (each) =>
      each.classes > 1 &&
      (each.numbers || each.classes <= each.filled / 2 || namesLandCover(each.name)),
  )
  const fields = usable.map(({ name }) => name).slice(0, MOST_FIELDS)

  const column = options.field
    ? named(options.field, columns, path)
    : likeliest(usable, rows.length)
  if (!column) {
    const { title } = placing
    const legend: Legend = {
      title,
      kind: 'swatches',
      stops: [{ color: PLAIN_COLOR, label: title }],
    }
    return { inks: rows.map(() => ({ color: PLAIN_COLOR, order: 0 })), legend, fields }
  }
  if (!options.field && fields.length > 1) {
    report.warnings.push(
      `Guessed that "${column.name}" should give the colours. Name another with --field.`,
    )
  }

  const { name: field, numbers, labels } = column
  const title = options.title ?? asTitle(field)
  const areCodes = column.areCodes && column.classes <= MOST_CODES && !wantsRamp(options)
  if (!numbers || areCodes || options.classes) {
    const { colorOf, legend } = classScale(labels, title)
    const inks = labels
      .map(colorOf)
      .map((color) => ({ color, order: Number(color !== UNKNOWN_COLOR) }))
    return { inks, legend, field, fields }
  }

  if (column.unclear)
    report.warnings.push(
      `Guessed that "${column.unclear}" has three decimals, and is not in the thousands.`,
    )
  const { ramp, shareOf, legend } = numberScale(numbers, title, options)
  const inks = numbers.map((number) =>
    Number.isNaN(number)
      ? { color: UNKNOWN_COLOR, order: -1 }
      : { color: ramp.css(shareOf(number)), order: shareOf(number) },
  )
  const unknown = numbers.filter(Number.isNaN).length
  if (unknown > 0) {
    report.warnings.push(
      `"${field}" has no number for ${counted(unknown, 'feature')}, which are grey.`,
    )
    legend.note = { en: 'Grey has no value.', sv: 'Grått saknar värde.' }
  }
  return { inks, legend, field, fields }
}

function columnOf(
  name: string,
  rows: readonly FieldValues[],
  usualMark: DecimalMark | undefined,
): FieldColumn {
  const values = rows.map((row) => row[name])
  const labels = values.map(labelOf).map((label) => (NO_VALUE.test(label) ? '' : label))
  const filled = labels.filter(Boolean)
  const shown = decimalMarkOf(values) ?? usualMark
  const unclear = shown ? undefined : firstUnclear(values)
  const numbers = values.map((value, at) =>
    labels[at] ? parseNumber(value, shown ?? unclear?.mark ?? '.') : NaN,
  )
  const isNumeric = numbers.filter(Number.isFinite).length >= filled.length * MOSTLY
  return {
    name,
    labels,
    unclear: unclear?.text,
    numbers: isNumeric ? numbers : undefined,
    areCodes: isNumeric && namesClasses(name) && !numbers.some((number) => number % 1),
    classes: new Set(filled).size,
    filled: filled.length,
  }
}

function named(field: string, columns: FieldColumn[], path: string): FieldColumn {
  const column =
    columns.find(({ name }) => name === field) ??
    columns.find(({ name }) => plainName(name) === plainName(field))
  if (column) return column
  const known = columns.slice(0, MOST_FIELDS).map(({ name }) => name)
  throw new UserError(
    `${path} has no values named "${field}" on the map. It has: ${known.join(', ') || 'none'}.`,
  )
}

/** A column that most rows fill goes first. Land cover goes before numbers, and those before classes. */
function likeliest(columns: FieldColumn[], rows: number): FieldColumn | undefined {
  const telling = columns.filter(({ name, numbers, classes, areCodes }) => {
    if (namesLandCover(name)) return classes <= MOST_CODES || !areCodes
    return !namesNoMeasure(name, numbers) && ((numbers && !areCodes) || classes <= FEW_CLASSES * 2)
  })
  function rankOf({ name, numbers, areCodes }: FieldColumn): number {
    if (numbers && !areCodes)
      return lookLikeIds(numbers) ? 4 : SIZE_NAME.test(plainName(name)) ? 3 : 1
    return namesLandCover(name) ? 0 : 2
  }
  return sortedBy(telling, (column) => (column.filled < rows / 2 ? 5 : 0) + rankOf(column))[0]
}
