import { sortedBy } from '@/lib/city/lists'
import { asTitle, counted, plainName } from '@/lib/city/wording'
import type { Legend } from '@/lib/protocol/legend'
import { UserError } from '@/lib/protocol/problem'
import type { Placing } from './placing'
import { classScale, MOST_CLASSES, numberScale, PLAIN_COLOR, UNKNOWN_COLOR } from './scales'
import { decimalMarkOf, firstUnclear, labelOf, parseNumber, type DecimalMark } from './values'

type Row = Record<string, unknown>

export interface Coloring {
  /** For each row: its colour, and its turn, so that high values end up on top. */
  inks: { color: string; order: number }[]
  legend: Legend
  field?: string
  fields: string[]
}

/** Numbers that name or place something rather than measure it. */
const NOT_A_MEASURE =
  /(^| )(ids?|fid|gid|objectid|uuid|index|ref|nr|no|number|code|kod|zip|postcode|postnummer|phone|x|y|lat|lon|lng|latitude|longitude)$|^shape /
const NO_VALUE = /^(|n\/?a|#n\/a|null|nan|none|-+|\.+|–|-9{3,}([.,]0*)?)$/i
const MOSTLY = 0.8
const MOST_FIELDS = 40

interface Column {
  name: string
  labels: string[]
  /** Only if most of its values are numbers. */
  numbers?: number[]
  /** A number that was taken to have decimals, though nothing shows that it is not thousands. */
  unclear?: string
  classes: number
  filled: number
}

/** Colours rows by the field that the user named, or else by the likeliest. */
export function colorRows(
  rows: readonly Row[],
  mark: DecimalMark | undefined,
  placing: Placing,
): Coloring {
  const { path, options, report } = placing
  const names = [...new Set(rows.flatMap(Object.keys))]
  const columns = names.map((name) => columnOf(name, rows, mark)).filter(({ filled }) => filled > 0)
  const usable = columns.filter(
    (each) => each.classes > 1 && (each.numbers || each.classes <= each.filled / 2),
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
  if (!numbers) {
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

function columnOf(name: string, rows: readonly Row[], usualMark: DecimalMark | undefined): Column {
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
    classes: new Set(filled).size,
    filled: filled.length,
  }
}

function named(field: string, columns: Column[], path: string): Column {
  const column =
    columns.find(({ name }) => name === field) ??
    columns.find(({ name }) => plainName(name) === plainName(field))
  if (column) return column
  const known = columns.slice(0, MOST_FIELDS).map(({ name }) => name)
  throw new UserError(
    `${path} has no values named "${field}" on the map. It has: ${known.join(', ') || 'none'}.`,
  )
}

/** A column that most rows fill goes first, and then numbers before classes. */
function likeliest(columns: Column[], rows: number): Column | undefined {
  const telling = columns.filter(
    ({ name, numbers, classes }) =>
      !NOT_A_MEASURE.test(plainName(name)) && (numbers || classes <= MOST_CLASSES * 2),
  )
  return sortedBy(
    telling,
    ({ filled, numbers }) => (filled < rows / 2 ? 2 : 0) + (numbers ? 0 : 1),
  )[0]
}
