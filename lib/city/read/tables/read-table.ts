import { isUtf8 } from 'node:buffer'
import { parse } from 'csv-parse/sync'
import { positionsIn } from '@/lib/city/model/shapes'
import { parseCrs, type Crs } from '@/lib/city/read/crs'
import { damaged, readWhole } from '@/lib/city/read/files'
import { locate, type AxisClues } from '@/lib/city/read/locate'
import { isSameName, noSuchLayer } from '@/lib/city/read/vector/read-vectors'
import type { CityFeature, Report } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import type { BoundingBox } from '@/lib/geometry/box'
import { sortedBy } from '@/lib/geometry/lists'
import { quantile } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { decodeText, utf16Of } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import { findCoordinates, findShapes, type PlaceColumns } from './place-columns'
import { systemIn } from './shape-text'
import { decimalMarkOf, firstUnclear, type DecimalMark, type TableCell } from './values'
import { openWorkbook } from './xlsx'

const WORKBOOK_FILE = /\.xls[xm]$/i
const DELIMITERS = [',', ';', '\t', '|']
/** Titles and notes may come before the header. */
const HEADER_WITHIN = 30
const MOST_ROWS = 1_000_000
const LONGEST_QUOTE = 60
const LENIENT = {
  relax_column_count: true,
  relax_quotes: true,
  record_delimiter: ['\r\n', '\n', '\r'],
}

export interface TableOrder {
  path: string
  crs: Crs | undefined
  /** The sheet of a workbook. */
  layer?: string
  axes?: AxisClues
  report: Report
}

export interface TableFeatures {
  /** In WGS 84. */
  features: CityFeature[]
  /** The one that the coordinates have. */
  mark?: DecimalMark
  /** The names of a workbook's sheets. */
  sheets?: string[]
}

interface TableHeader {
  names: string[]
  /** Counted from 0. */
  row: number
  places: PlaceColumns
  /** Coordinates that the rows have as well as their shapes. */
  points?: PlaceColumns
  /** A title may mention coordinates too, but has none under it. */
  hasPlaces: boolean
}

/** Reads points or shapes from CSV or a workbook, as people and spreadsheets save them. */
export function readTable(order: TableOrder): Promise<TableFeatures> {
  return WORKBOOK_FILE.test(order.path) ? readWorkbook(order) : readCsv(order)
}

async function readCsv(order: TableOrder): Promise<TableFeatures> {
  const { path, report } = order
  const bytes = await readWhole(path)
  const text = decodeText(bytes)
  const header = likeliest(
    DELIMITERS.flatMap((delimiter) =>
      headersIn(firstRows(text, delimiter)).map((each) => ({ ...each, delimiter })),
    ),
  )
  if (!header) throw noPlaces(path, text.trim().split(/[\r\n]/, 1)[0])
  const { delimiter, names } = header
  const from = header.row + 2
  const rows = await Promise.resolve()
    .then(() => parse(text, { ...LENIENT, delimiter, from, to: from + MOST_ROWS }))
    .catch(damaged(path, 'CSV'))

  const overlong = rows.findIndex((row) => row.slice(names.length).some((cell) => cell.trim()))
  if (overlong >= 0) {
    throw new UserError(
      `Row ${from + overlong} of ${path} has more cells than the header has names. ` +
        `A value with "${delimiter}" in it, such as a decimal comma or a shape, must be in quotes.`,
    )
  }
  const table = featuresOf(header, rows, order)
  if (!isUtf8(bytes) && !utf16Of(bytes)) {
    report.warnings.push(
      `Guessed that ${path} has Western European letters. If they look wrong, save it as UTF-8.`,
    )
  }
  return table
}

function firstRows(text: string, delimiter: string): string[][] {
  try {
    return parse(text, { ...LENIENT, delimiter, to: HEADER_WITHIN, skip_records_with_error: true })
  } catch {
    return []
  }
}

/** Takes the sheet that is asked for, or else the first that has places. */
async function readWorkbook(order: TableOrder): Promise<TableFeatures> {
  const { path, layer, report } = order
  const all = await openWorkbook(path)
  const sheets = all.map(({ name }) => name)
  const wanted = layer === undefined ? all : all.filter(({ name }) => isSameName(name, layer))
  if (wanted.length === 0) throw noSuchLayer(path, [layer ?? ''], sheets)

  let start: string | undefined
  for (const sheet of sortedBy(wanted, ({ isHidden }) => Number(isHidden))) {
    const rows = await sheet.rows()
    const header = likeliest(headersIn(rows.slice(0, HEADER_WITHIN)))
    start ??= rows.find((row) => row.length > 0)?.join(', ')
    if (!header || (!header.hasPlaces && wanted.length > 1)) continue
    if (wanted.length > 1) {
      report.warnings.push(
        `Read the sheet "${sheet.name}" of ${path}, which has ${sheets.join(', ')}. Name another with --layer.`,
      )
    }
    return { ...featuresOf(header, rows.slice(header.row + 1), order), sheets }
  }
  throw noPlaces(path, start)
}

function noPlaces(path: string, start = ''): UserError {
  return new UserError(
    `${path} has no columns of coordinates. Name them "latitude" and "longitude", or "x" and "y", ` +
      `or add a column of WKT or GeoJSON. It starts: ${start.slice(0, 120)}`,
  )
}

function headersIn(start: TableCell[][]): TableHeader[] {
  return start.flatMap((cells, row) => {
    const names = cells.map((name) => String(name).normalize().trim())
    const below = start.slice(row + 1)
    const [points, shapes] = [findCoordinates(names), findShapes(names, below)]
    const hasShapes = below.some(
      (next) => (shapes?.geometryOf(next, '.')?.type ?? 'Point') !== 'Point',
    )
    const places = hasShapes ? shapes : (points ?? shapes)
    if (!places) return []
    const hasPlaces = below.some((next) =>
      (['.', ','] as const).some((mark) => places.geometryOf(next, mark)),
    )
    const isOther = hasShapes && points?.columns[0] !== places.columns[0]
    return [{ names, row, places, points: isOther ? points : undefined, hasPlaces }]
  })
}

function likeliest<Header extends TableHeader>(headers: Header[]): Header | undefined {
  const widestFirst = sortedBy(headers, ({ names }) => -names.length)
  return widestFirst.find(({ hasPlaces }) => hasPlaces) ?? widestFirst[0]
}

function featuresOf(header: TableHeader, rows: TableCell[][], order: TableOrder): TableFeatures {
  const { path, report } = order
  const { names, places, points } = header
  const { columns } = places
  if (rows.length > MOST_ROWS) throw new UserError(`${path} has over ${counted(MOST_ROWS, 'row')}.`)

  // Coordinates have decimals, and no thousands before a mark, so they show which the file uses.
  const cells = rows
    .flatMap((row) => columns.map((column) => row[column] ?? ''))
    .filter((cell) => String(cell).length < LONGEST_QUOTE)
  const mark = decimalMarkOf(cells) ?? firstUnclear(cells)?.mark
  const filled = rows
    .map((row, index) => ({ row, index, geometry: places.geometryOf(row, mark ?? '.') }))
    .filter(({ row }) => row.some((cell) => String(cell).trim()))
  const placed = filled.filter(({ geometry }) => geometry)
  const bad = filled.find(({ geometry }) => !geometry)
  const quoted = columns.map((column) => String(bad?.row[column] ?? '').slice(0, LONGEST_QUOTE))
  const example = bad && `row ${header.row + 2 + bad.index} has "${quoted.join('" and "')}"`
  if (placed.length === 0)
    throw new UserError(`${path} has no rows with coordinates${example ? `: ${example}` : ''}.`)

  const code = systemIn(String(placed[0]?.row[columns[0] ?? 0]))
  const stated = order.crs ?? (code ? parseCrs(code, path) : undefined)
  const extent = bulkOf(placed.flatMap(({ geometry }) => positionsIn(geometry).slice(0, 1)))
  if (points && !stated && Math.abs(extent.maxX) > 180) {
    report.warnings.push(
      `Drew the points of ${path}, since its shapes name no coordinate system. To draw those, give it with --crs.`,
    )
    return featuresOf({ ...header, places: points, points: undefined }, rows, order)
  }
  if (example) {
    report.warnings.push(
      `Skipped ${counted(filled.length - placed.length, 'row')} without coordinates: ${example}.`,
    )
  }

  const crs = locate({ name: path, extent, crs: stated, axes: order.axes }, report)
  const noun = placed.every(({ geometry }) => geometry?.type === 'Point') ? 'point' : 'shape'
  const from = columns.map((column) => `"${names[column]}"`).join(' and ')
  report.read.push(`${path}: ${counted(placed.length, noun)} from ${from}, in ${crs.name}`)
  const spent = [...columns, ...(points?.columns ?? [])]
  const others = [...names.entries()].filter(([column, name]) => name && !spent.includes(column))
  const features = placed.map(({ row, geometry }): CityFeature => {
    for (const position of new Set(positionsIn(geometry)))
      Object.assign(position, crs.toLonLat([position[0], position[1]]))
    const properties = Object.fromEntries(others.map(([column, name]) => [name, row[column]]))
    return { type: 'Feature', geometry, properties }
  })
  return { features, mark }
}

/** The box around the middle half of some points, since a table often has a few that are mistyped. */
function bulkOf(points: PlanePoint[]): BoundingBox {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)]
  return {
    minX: quantile(xs, 0.25),
    minZ: quantile(ys, 0.25),
    maxX: quantile(xs, 0.75),
    maxZ: quantile(ys, 0.75),
  }
}
