import { moved, type Point } from '@/lib/city/geometry/point'
import type { CityModel } from '@/lib/city/model/city-model'
import { fullWidth, isWalkable } from '@/lib/city/model/ways'
import { mix, quantile } from '@/lib/city/numbers'
import { blur, fillFromSurroundings } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { colorize } from '@/lib/city/raster/picture'
import { labelMarks, Ramp, shareAmong } from '@/lib/city/raster/ramp'
import { Sheet } from '@/lib/city/raster/sheet'
import { travelTime } from '@/lib/city/raster/travel-time'
import { buildingMask, drawOpenWater, INK, maskOf, pierPolygons, waterPolygons } from './masks'
import { emptyLayer, type PaintedLayer } from './painted-layer'

const WIDTH = 2048
const GRID_WIDTH = 768

const METRES_A_MINUTE = 80
/** How many times longer a metre takes than on a street. */
const OPEN_GROUND = 1.4
const THROUGH_BUILDINGS = 3
/** The minutes at the ramp's stops. The first scale that reaches most buildings is used. */
const SCALES = [
  [0, 1, 2, 4, 8],
  [0, 2, 4, 8, 15],
  [0, 3, 6, 12, 25],
]
const LONGEST_SCALE = [0, 5, 10, 20, 40]
const OUT_OF_REACH = Math.max(...LONGEST_SCALE)

/** The opacity on open ground. */
const WASH = 0.5
const RAMP = new Ramp(['#dcfb78', '#27c795', '#1685b8', '#3447ad', '#431f78'])
const TITLE = { en: 'Walk to the nearest stop', sv: 'Gångtid till närmaste hållplats' }

export function paintTransit(city: CityModel): PaintedLayer {
  if (city.stops.length === 0) {
    return emptyLayer('transit', TITLE, { en: 'transit stops', sv: 'hållplatser' })
  }

  const minutes = walkingMinutes(city)
  const atBuildings = city.buildings.map(({ outline }) =>
    minutes.get(minutes.cellAt(outline[0]?.[0][0] ?? [0, 0])),
  )
  const longWalk = quantile(atBuildings, 0.95)
  const marks = SCALES.find((scale) => Math.max(...scale) >= longWalk) ?? LONGEST_SCALE

  const shares = minutes.map((value) => shareAmong(marks, value)).enlarged(WIDTH)
  const sheet = new Sheet(city.frame, WIDTH)
  sheet.paste(colorize(shares, RAMP, opacityOf(city)))
  const radius = city.frame.widthM / 420
  for (const stop of city.stops) sheet.dot(stop, radius * 1.45, '#10312e')
  for (const stop of city.stops) sheet.dot(stop, radius, '#ffffff')

  return {
    picture: sheet.toPicture(),
    legend: {
      title: TITLE,
      kind: 'ramp',
      stops: RAMP.stops(labelMarks(marks, 'min')),
      note: { en: 'White dots are stops.', sv: 'Vita prickar är hållplatser.' },
    },
  }
}

/** Streets and roofs carry the colour, so that the city stays legible and the dome dark. */
function opacityOf(city: CityModel): Grid {
  return maskOf(city, WIDTH, (sheet) => {
    sheet.cover(`rgba(0,0,0,${WASH})`)
    sheet.erase(() => sheet.fill(waterPolygons(city), INK))
    sheet.fill(pierPolygons(city), INK)
    for (const way of city.ways.filter(isWalkable))
      sheet.stroke(way.line, { color: INK, width: fullWidth(way) })
    for (const { outline } of city.buildings) sheet.fill(outline, INK, sheet.pixelM / 2)
  })
}

export function walkingMinutes(city: CityModel): Grid {
  const water = maskOf(city, GRID_WIDTH, (sheet) => {
    drawOpenWater(sheet, city)
    sheet.erase(() => drawWalkways(sheet, city))
  })
  const buildings = buildingMask(city, GRID_WIDTH)
  const streets = maskOf(city, GRID_WIDTH, (sheet) => drawWalkways(sheet, city))
  const costs = water.map((wet, cell) => {
    if (wet > 0.5) return Infinity
    const offStreet = mix(OPEN_GROUND, THROUGH_BUILDINGS, buildings.get(cell))
    return (mix(offStreet, 1, streets.get(cell)) * water.cellM) / METRES_A_MINUTE
  })
  const times = travelTime(
    costs,
    city.stops.map((stop) => landingCell(stop, water)),
  )

  // Land that no walk reaches is off the scale. Water and roofs follow what is beside them.
  const capped = times.map((time) => Math.min(time, OUT_OF_REACH))
  const outdoors = water.map((wet, cell) => Number(wet <= 0.5 && buildings.get(cell) < 0.5))
  return blur(fillFromSurroundings(capped, outdoors), water.cellM)
}

function drawWalkways(sheet: Sheet, city: CityModel): void {
  for (const { line, width } of city.ways.filter(isWalkable)) {
    // Any narrower, and a diagonal footbridge would fall apart into cells that do not touch.
    sheet.stroke(line, { color: INK, width: Math.max(width, sheet.pixelM * 1.6) })
  }
}

/** A ferry's stop is often mapped just off the quay. */
function landingCell(stop: Point, water: Grid): number {
  for (let reach = 0; reach < 60; reach += water.cellM) {
    for (let angle = 0; angle < 2 * Math.PI; angle += Math.PI / 8) {
      const cell = water.cellAt(moved(stop, [Math.cos(angle), Math.sin(angle)], reach))
      if (water.get(cell) <= 0.5) return cell
    }
  }
  return water.cellAt(stop)
}
