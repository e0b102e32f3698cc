import { boxAround, boxHolds } from '@/lib/city/geometry/box'
import { sortedBy } from '@/lib/city/lists'
import { crop } from '@/lib/city/model/crop'
import { edgesOf, projection } from '@/lib/city/model/map-frame'
import { toShape } from '@/lib/city/model/shapes'
import { clamp, sum } from '@/lib/city/numbers'
import { Sheet } from '@/lib/city/raster/sheet'
import { positionsOf } from '@/lib/city/read/vector/to-lon-lat'
import type { CityFeature } from '@/lib/city/source'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { colorRows } from './fields'
import { outsideCity, type Placed, type Placing } from './placing'
import type { DecimalMark } from './values'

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
  const sheet = new Sheet(city, WIDTH)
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
