import type { CityModel } from '@/lib/city/model/city-model'
import { fullWidth, isWalkable } from '@/lib/city/model/ways'
import { blur, fillFromSurroundings } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { MapCanvas } from '@/lib/city/raster/map-canvas'
import { colorize } from '@/lib/city/raster/picture'
import { labelMarks, Ramp, shareAmong } from '@/lib/city/raster/ramp'
import { mix, quantile } from '@/lib/geometry/numbers'
import { moved, type PlanePoint } from '@/lib/geometry/point'
import {
  buildingMask,
  drawOpenWater,
  emptyLayer,
  INK,
  maskOf,
  pierPolygons,
  waterPolygons,
  type PaintedLayer,
} from './painted-layer'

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
  const sheet = new MapCanvas(city.frame, WIDTH)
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

function drawWalkways(sheet: MapCanvas, city: CityModel): void {
  for (const { line, width } of city.ways.filter(isWalkable)) {
    // Any narrower, and a diagonal footbridge would fall apart into cells that do not touch.
    sheet.stroke(line, { color: INK, width: Math.max(width, sheet.pixelM * 1.6) })
  }
}

/** A ferry's stop is often mapped just off the quay. */
function landingCell(stop: PlanePoint, water: Grid): number {
  for (let reach = 0; reach < 60; reach += water.cellM) {
    for (let angle = 0; angle < 2 * Math.PI; angle += Math.PI / 8) {
      const cell = water.cellAt(moved(stop, [Math.cos(angle), Math.sin(angle)], reach))
      if (water.get(cell) <= 0.5) return cell
    }
  }
  return water.cellAt(stop)
}

/**
 * The least cost of getting to each cell from any of the starts, given what each cell costs to
 * cross. This is the fast marching method, whose fronts are round where a graph's would be square.
 */
function travelTime(costs: Grid, starts: readonly number[]): Grid {
  const { width } = costs
  const times = costs.map(() => Infinity)
  const isSettled = new Uint8Array(times.values.length)
  const front = new CellQueue()
  for (const cell of starts) {
    times.values[cell] = 0
    front.push(cell, 0)
  }

  const known = (cell: number): number => (isSettled[cell] ? times.get(cell) : Infinity)
  const update = (cell: number): void => {
    const cost = costs.get(cell)
    if (isSettled[cell] || cost === Infinity) return
    const column = cell % width
    const west = column > 0 ? known(cell - 1) : Infinity
    const east = column < width - 1 ? known(cell + 1) : Infinity
    const across = Math.min(west, east)
    const down = Math.min(known(cell - width), known(cell + width))
    const gap = Math.abs(across - down)
    const time =
      gap < cost
        ? (across + down + Math.sqrt(2 * cost ** 2 - gap ** 2)) / 2
        : Math.min(across, down) + cost
    if (time >= times.get(cell)) return
    times.values[cell] = time
    front.push(cell, time)
  }

  for (let cell = front.pop(); cell !== undefined; cell = front.pop()) {
    if (isSettled[cell]) continue
    isSettled[cell] = 1
    times.eachNeighbour(cell, update)
  }
  return times
}

/** A binary heap that hands out the cell with the lowest time. */
class CellQueue {
  private readonly cells: number[] = []
  private readonly times: number[] = []

  push(cell: number, time: number): void {
    let slot = this.cells.length
    while (slot > 0 && this.timeAt((slot - 1) >> 1) > time)
      slot = this.moveTo(slot, (slot - 1) >> 1)
    this.cells[slot] = cell
    this.times[slot] = time
  }

  pop(): number | undefined {
    const [first] = this.cells
    const cell = this.cells.pop() ?? 0
    const time = this.times.pop() ?? 0
    if (this.cells.length === 0) return first

    let slot = 0
    for (let left = 1; left < this.cells.length; left = slot * 2 + 1) {
      const child = this.timeAt(left + 1) < this.timeAt(left) ? left + 1 : left
      if (this.timeAt(child) >= time) break
      slot = this.moveTo(slot, child)
    }
    this.cells[slot] = cell
    this.times[slot] = time
    return first
  }

  private timeAt(slot: number): number {
    return this.times[slot] ?? Infinity
  }

  /** Returns the slot that has become free. */
  private moveTo(slot: number, from: number): number {
    this.cells[slot] = this.cells[from] ?? 0
    this.times[slot] = this.timeAt(from)
    return from
  }
}
