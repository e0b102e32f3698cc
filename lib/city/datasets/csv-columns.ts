import type { Point } from '@/lib/city/geometry/point'
import { plainName } from '@/lib/city/wording'
import { parseNumber, type DecimalMark } from './values'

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

export interface CoordinateColumns {
  columns: number[]
  /** The east and the north, which are NaN where a row has none. */
  pointOf: (row: readonly string[], mark: DecimalMark) => Point
}

/** Finds the coordinates among a row's cells, if that row is a header. */
export function findCoordinates(header: readonly string[]): CoordinateColumns | undefined {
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

function pointIn(text = ''): Point {
  const [, x, y] = WKT_POINT.exec(text) ?? GEOJSON_POINT.exec(text) ?? []
  if (x) return [Number(x), Number(y)]
  const [, latitude, longitude] = LATITUDE_THEN_LONGITUDE.exec(text) ?? []
  return [Number(longitude), Number(latitude)]
}
