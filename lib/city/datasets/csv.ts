import { isUtf8 } from 'node:buffer'
import { parse } from 'csv-parse/sync'
import type { Crs } from '@/lib/city/read/crs'
import { damaged, readWhole } from '@/lib/city/read/files'
import { locate } from '@/lib/city/read/locate'
import type { CityFeature } from '@/lib/city/source'
import { counted, plainName } from '@/lib/city/wording'
import type { BoundingBox } from '@/lib/geometry/box'
import { quantile } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { decodeText, utf16Of } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import type { Placing } from './placing'
import { decimalMarkOf, firstUnclear, parseNumber, type DecimalMark } from './values'

const DELIMITERS = [',', ';', '\t', '|']
/** Titles and notes may come before the header. */
const HEADER_WITHIN = 30
const MOST_ROWS = 1_000_000
const LENIENT = {
  relax_column_count: true,
  relax_quotes: true,
  record_delimiter: ['\r\n', '\n', '\r'],
}

interface CsvTable extends CoordinateColumns {
  delimiter: string
  header: string[]
  /** Counted from 0. */
  headerRow: number
}

/** Reads a table of points as people and spreadsheets save it. */
export async function readPoints(
  placing: Placing,
): Promise<{ features: CityFeature[]; mark?: DecimalMark }> {
  const { path, report } = placing
  const bytes = await readWhole(path)
  const text = decodeText(bytes)
  if (!isUtf8(bytes) && !utf16Of(bytes)) {
    report.warnings.push(
      `Guessed that ${path} has Western European letters. If they look wrong, save it as UTF-8.`,
    )
  }
  const table = findTable(text, path)
  const { delimiter, header, headerRow, columns } = table
  const rows = await Promise.resolve()
    .then(() =>
      parse(text, { ...LENIENT, delimiter, from: headerRow + 2, to: headerRow + 2 + MOST_ROWS }),
    )
    .catch(damaged(path, 'CSV'))
  if (rows.length > MOST_ROWS) throw new UserError(`${path} has over ${counted(MOST_ROWS, 'row')}.`)
  const rowNumber = (index: number): number => headerRow + 2 + index

  const overlong = rows.findIndex((row) => row.slice(header.length).some((cell) => cell.trim()))
  if (overlong >= 0) {
    throw new UserError(
      `Row ${rowNumber(overlong)} of ${path} has more cells than the header has names. ` +
        `A value with "${delimiter}" in it, such as a decimal comma, must be in quotes.`,
    )
  }

  // Coordinates have decimals, and no thousands before a mark, so they show which the file uses.
  const cells = rows.flatMap((row) => columns.map((column) => row[column] ?? ''))
  const mark = decimalMarkOf(cells) ?? firstUnclear(cells)?.mark
  const filled = rows
    .map((row, index) => ({ row, index, point: table.pointOf(row, mark ?? '.') }))
    .filter(({ row }) => row.some((cell) => cell.trim()))
  const isPlace = ({ point: [x, y] }: { point: PlanePoint }): boolean =>
    Number.isFinite(x + y) && (x !== 0 || y !== 0)
  const places = filled.filter(isPlace)
  const bad = filled.find((each) => !isPlace(each))
  const example =
    bad &&
    `row ${rowNumber(bad.index)} has "${columns.map((at) => bad.row[at] ?? '').join('" and "')}"`
  if (places.length === 0)
    throw new UserError(`${path} has no rows with coordinates${example ? `: ${example}` : ''}.`)
  if (example) {
    report.warnings.push(
      `Skipped ${counted(filled.length - places.length, 'row')} without coordinates: ${example}.`,
    )
  }

  const crs = systemOf(
    places.map(({ point }) => point),
    placing,
  )
  const names = columns.map((column) => `"${header[column]}"`).join(' and ')
  report.read.push(`${path}: ${counted(places.length, 'point')} from ${names}, in ${crs.name}`)
  const others = [...header.entries()].filter(([column, name]) => name && !columns.includes(column))
  const features = places.map(({ row, point }): CityFeature => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates: crs.toLonLat(point) },
    properties: Object.fromEntries(others.map(([column, name]) => [name, row[column]])),
  }))
  return { features, mark }
}

function findTable(text: string, path: string): CsvTable {
  const tables = DELIMITERS.flatMap((delimiter) => {
    const start = firstRows(text, delimiter)
    return start.flatMap((row, headerRow) => {
      const header = row.map((name) => name.normalize().trim())
      const found = findCoordinates(header)
      // A title may mention coordinates too, but has none under it.
      const hasPoints = start
        .slice(headerRow + 1)
        .some((next) =>
          (['.', ','] as const).some((mark) => found?.pointOf(next, mark).every(Number.isFinite)),
        )
      return found ? [{ ...found, delimiter, header, headerRow, hasPoints }] : []
    })
  })
  const widestFirst = tables.sort((a, b) => b.header.length - a.header.length)
  const table = widestFirst.find(({ hasPoints }) => hasPoints) ?? widestFirst[0]
  if (table) return table
  const firstLine = text
    .trim()
    .split(/[\r\n]/, 1)[0]
    ?.slice(0, 120)
  throw new UserError(
    `${path} has no columns of coordinates. Name them "latitude" and "longitude", or "x" and "y". ` +
      `It starts: ${firstLine}`,
  )
}

function firstRows(text: string, delimiter: string): string[][] {
  try {
    return parse(text, { ...LENIENT, delimiter, to: HEADER_WITHIN, skip_records_with_error: true })
  } catch {
    return []
  }
}

/** Judges by the bulk of the points, since a table often has a few that are mistyped. */
function systemOf(points: PlanePoint[], { path, crs: given, report }: Placing): Crs {
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)]
  const extent: BoundingBox = {
    minX: quantile(xs, 0.25),
    minZ: quantile(ys, 0.25),
    maxX: quantile(xs, 0.75),
    maxZ: quantile(ys, 0.75),
  }
  return locate({ name: path, extent, crs: given }, report)
}

const EXTRA =
  'coord(inate)?|koord(inat)?|point|pos|deg(rees)?|dd|wgs ?84|sweref ?(99)?( ?tm)?|utm|m|stop|decimal'
const named = (names: string): RegExp => new RegExp(`^((${EXTRA}) ?)*(${names})( ?(${EXTRA}))*$`)

const among = (names: string): RegExp => new RegExp(`(^| )(${names})( |$)`)
const LONGITUDE = 'longitude?|lon|long|lng|langengrad|lengtegraad'
const LATITUDE = 'latitude?|lat|breitengrad|breedtegraad'

/** Pairs of names for the east and the north, with the surest first. */
const PAIRS: [RegExp, RegExp][] = [
  [named(LONGITUDE), named(LATITUDE)],
  [among(LONGITUDE), among(LATITUDE)],
  [named('easting|east|e|ost|o|rechtswert'), named('northing|north|n|nord|norr|hochwert')],
  [named('x'), named('y')],
]
const BOTH =
  /^(the )?(wkt|geom|geometry|location|point|position|coordinates|koordinater|geo ?point( 2d)?|lat ?lo?ng?)$/
const WKT_POINT = /POINT\s*Z?\s*\(\s*(\S+)\s+([^\s)]+)/i
const GEOJSON_POINT = /\[\s*(-?[\d.]+)\s*,\s*(-?[\d.]+)/
const LATITUDE_THEN_LONGITUDE = /(-?\d+\.\d+)\s*[,; ]\s*(-?\d+\.\d+)\)?\s*$/
const SEXAGESIMAL =
  /^([NSEW])?\s*([-\d.,]+)\s*°?(?:\s*([\d.,]+)\s*['′])?(?:\s*([\d.,]+)\s*(?:"|″|''))?\s*([NSEW])?$/i

interface CoordinateColumns {
  columns: number[]
  /** The east and the north, which are NaN where a row has none. */
  pointOf: (row: readonly string[], mark: DecimalMark) => PlanePoint
}

/** Finds the coordinates among a row's cells, if that row is a header. */
function findCoordinates(header: readonly string[]): CoordinateColumns | undefined {
  const names = header.map(plainName)
  for (const pair of PAIRS) {
    const [east = -1, north = -1] = pair.map((pattern) =>
      names.findIndex((name) => pattern.test(name)),
    )
    if (east < 0 || north < 0 || east === north) continue
    return {
      columns: [east, north],
      pointOf: (row, mark) => [coordinate(row[east], mark), coordinate(row[north], mark)],
    }
  }
  const both = names.findIndex((name) => BOTH.test(name))
  return both < 0 ? undefined : { columns: [both], pointOf: (row) => pointIn(row[both]) }
}

function coordinate(text = '', mark: DecimalMark): number {
  const [, before, whole, minutes = '0', seconds = '0', after] = SEXAGESIMAL.exec(text.trim()) ?? []
  if (!before && !after && !text.includes('°')) return parseNumber(text, mark)
  const [a = NaN, b = 0, c = 0] = [whole, minutes, seconds].map((part) =>
    Number(part?.replace(',', '.')),
  )
  const isNegative = whole?.startsWith('-') || /[SW]/i.test(before ?? after ?? '')
  return (Math.abs(a) + b / 60 + c / 3600) * (isNegative ? -1 : 1)
}

function pointIn(text = ''): PlanePoint {
  const [, x, y] = WKT_POINT.exec(text) ?? GEOJSON_POINT.exec(text) ?? []
  if (x) return [Number(x), Number(y)]
  const [, latitude, longitude] = LATITUDE_THEN_LONGITUDE.exec(text) ?? []
  return [Number(longitude), Number(latitude)]
}
