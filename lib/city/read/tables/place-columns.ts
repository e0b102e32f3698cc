import type { Geometry } from 'geojson'
import { plainName } from '@/lib/city/wording'
import type { PlanePoint } from '@/lib/geometry/point'
import { isShapeText, parseShape } from './shape-text'
import { parseNumber, type DecimalMark, type TableCell } from './values'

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
const WKT_POINT = /\bPOINT\s*Z?\s*\(\s*(\S+)\s+([^\s)]+)/i
const BRACKETED = /^\s*\[\s*(-?[\d.]+)\s*,\s*(-?[\d.]+)[^[]*$/
const LATITUDE_THEN_LONGITUDE = /(-?\d+\.\d+)\s*[,; ]\s*(-?\d+\.\d+)\)?\s*$/
const SEXAGESIMAL =
  /^([NSEW])?\s*([-\d.,]+)\s*°?(?:\s*([\d.,]+)\s*['′])?(?:\s*([\d.,]+)\s*(?:"|″|''))?\s*([NSEW])?$/i

/** Where a table's rows say where they are. */
export interface PlaceColumns {
  columns: number[]
  /** It is `null` where a row has no place. */
  geometryOf: (row: readonly TableCell[], mark: DecimalMark) => Geometry | null
}

/** Finds the coordinates among a row's cells, if that row is a header. */
export function findCoordinates(header: readonly string[]): PlaceColumns | undefined {
  const names = header.map(plainName)
  for (const pair of PAIRS) {
    const [east = -1, north = -1] = pair.map((pattern) =>
      names.findIndex((name) => pattern.test(name)),
    )
    if (east < 0 || north < 0 || east === north) continue
    return {
      columns: [east, north],
      geometryOf: (row, mark) =>
        pointAt([coordinate(row[east], mark), coordinate(row[north], mark)]),
    }
  }
  const both = names.findIndex((name) => BOTH.test(name))
  return both < 0 ? undefined : shapeColumn(both)
}

/** Finds a column of shapes by what is in it, whatever it is called. Areas and lines go before points. */
export function findShapes(
  header: readonly string[],
  rows: readonly TableCell[][],
): PlaceColumns | undefined {
  const found = header.flatMap((name, column) => {
    const text = rows.map((row) => String(row[column] ?? '')).find((cell) => cell.trim())
    return name && !isShapeText(name) && text && isShapeText(text)
      ? [{ column, type: parseShape(text)?.type }]
      : []
  })
  const best = found.find(({ type }) => type !== 'Point') ?? found[0]
  return best && shapeColumn(best.column)
}

function shapeColumn(column: number): PlaceColumns {
  return {
    columns: [column],
    geometryOf(row) {
      const text = String(row[column] ?? '')
      const shape = isShapeText(text) ? parseShape(text) : pointAt(pointIn(text))
      return shape?.type === 'Point' ? pointAt(shape.coordinates) : shape
    },
  }
}

/** Programs write 0, 0 for an address that they could not find. */
function pointAt([x = NaN, y = NaN]: number[]): Geometry | null {
  return Number.isFinite(x + y) && (x !== 0 || y !== 0)
    ? { type: 'Point', coordinates: [x, y] }
    : null
}

function coordinate(text: TableCell = '', mark: DecimalMark): number {
  if (typeof text === 'number') return text
  const [, before, whole, minutes = '0', seconds = '0', after] = SEXAGESIMAL.exec(text.trim()) ?? []
  if (!before && !after && !text.includes('°')) return parseNumber(text, mark)
  const [a = NaN, b = 0, c = 0] = [whole, minutes, seconds].map((part) =>
    Number(part?.replace(',', '.')),
  )
  const isNegative = whole?.startsWith('-') || /[SW]/i.test(before ?? after ?? '')
  return (Math.abs(a) + b / 60 + c / 3600) * (isNegative ? -1 : 1)
}

function pointIn(text = ''): PlanePoint {
  const [, x, y] = BRACKETED.exec(text) ?? WKT_POINT.exec(text) ?? []
  if (x) return [Number(x), Number(y)]
  const [, latitude, longitude] = LATITUDE_THEN_LONGITUDE.exec(text) ?? []
  return [Number(longitude), Number(latitude)]
}
