import { moved, type Point } from '@/lib/city/geometry/point'
import type { CityModel } from '@/lib/city/model/city-model'
import { isWalkable } from '@/lib/city/model/ways'
import { mix, quantile } from '@/lib/city/numbers'
import { blur, fillFromSurroundings } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { colorize } from '@/lib/city/raster/picture'
import { Ramp } from '@/lib/city/raster/ramp'
import { Sheet } from '@/lib/city/raster/sheet'
import { travelTime } from '@/lib/city/raster/travel-time'
import { buildingMask, drawOpenWater, INK, maskOf } from './masks'
import { emptyLayer, type PaintedLayer } from './painted-layer'

const WIDTH = 2048
const GRID_WIDTH = 768

const METRES_A_MINUTE = 80
/** How many times longer a metre takes than on a street. */
const OPEN_GROUND = 1.4
const THROUGH_BUILDINGS = 6
/** The minutes that the ramp may span. */
const SCALES = [4, 8, 12, 20, 40]

const RAMP = new Ramp(['#d6fa7a', '#3fd9a0', '#1c9fc4', '#3a58c2', '#47257f'])
const TITLE = { en: 'Walk to the nearest stop', sv: 'Gångtid till närmaste hållplats' }

export function paintTransit(city: CityModel): PaintedLayer {
  if (city.stops.length === 0) {
    return emptyLayer('transit', { title: TITLE }, { en: 'transit stops', sv: 'hållplatser' })
  }

  const minutes = walkingMinutes(city)
  const atBuildings = city.buildings.map(({ outline }) =>
    minutes.get(minutes.cellAt(outline[0]?.[0][0] ?? [0, 0])),
  )
  const longWalk = quantile(atBuildings, 0.95)
  const longest = SCALES.find((scale) => scale >= longWalk) ?? Math.max(...SCALES)

  const shares = minutes.map((value) => value / longest).enlarged(WIDTH)
  const opacity = unwalkableWater(city, WIDTH).map((water) => 0.92 * (1 - water))
  const sheet = new Sheet(city.frame, WIDTH)
  sheet.paste(colorize(shares, RAMP, opacity))
  const radius = city.frame.widthM / 480
  for (const stop of city.stops) sheet.dot(stop, radius * 1.45, '#10312e')
  for (const stop of city.stops) sheet.dot(stop, radius, '#ffffff')

  const labels = ['0', `${longest / 4}`, `${longest / 2}`, `${longest * 0.75}`, `${longest}+ min`]
  return {
    picture: sheet.toPicture(),
    legend: {
      title: TITLE,
      kind: 'ramp',
      stops: RAMP.stops(labels),
      note: { en: 'White dots are stops.', sv: 'Vita prickar är hållplatser.' },
    },
  }
}

export function walkingMinutes(city: CityModel): Grid {
  const water = unwalkableWater(city, GRID_WIDTH)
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
  const capped = times.map((time) => Math.min(time, Math.max(...SCALES)))
  const outdoors = water.map((wet, cell) => Number(wet <= 0.5 && buildings.get(cell) < 0.5))
  return blur(fillFromSurroundings(capped, outdoors), water.cellM)
}

function unwalkableWater(city: CityModel, width: number): Grid {
  return maskOf(city, width, (sheet) => {
    drawOpenWater(sheet, city)
    sheet.erase(() => drawWalkways(sheet, city))
  })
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
