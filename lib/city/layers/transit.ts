import { columnsFor } from '@/lib/city/impacts/cells'
import { WalkableLand } from '@/lib/city/impacts/walk/land'
import { WalkingTimes } from '@/lib/city/impacts/walk/walking-times'
import type { CityModel } from '@/lib/city/model/city-model'
import { fullWidth, isWalkable } from '@/lib/city/model/ways'
import { blur } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { MapCanvas } from '@/lib/city/raster/map-canvas'
import { colorize } from '@/lib/city/raster/picture'
import { labelMarks, Ramp, shareAmong } from '@/lib/city/raster/ramp'
import { quantile } from '@/lib/geometry/numbers'
import {
  emptyLayer,
  INK,
  maskOf,
  pierPolygons,
  waterPolygons,
  type PaintedLayer,
} from './painted-layer'

const WIDTH = 2048

/** The minutes at the ramp's stops. The first scale that reaches most buildings is used. */
const SCALES = [
  [0, 1, 2, 4, 8],
  [0, 2, 4, 8, 15],
  [0, 3, 6, 12, 25],
]
const LONGEST_SCALE = [0, 5, 10, 20, 40]

/** The opacity on open ground. */
const WASH = 0.5
const RAMP = new Ramp(['#dcfb78', '#27c795', '#1685b8', '#3447ad', '#431f78'])
const TITLE = { en: 'Walk to the nearest stop', sv: 'Gångtid till närmaste hållplats' }

export function paintTransit(city: CityModel): PaintedLayer {
  if (city.stops.length === 0) {
    return emptyLayer('transit', TITLE, { en: 'transit stops', sv: 'hållplatser' })
  }

  const land = new WalkableLand(city, columnsFor(city.frame))
  const minutes = new WalkingTimes(land, city.stops).toGrid()
  const atBuildings = city.buildings.map(({ outline }) =>
    minutes.get(minutes.cellAt(outline[0]?.[0][0] ?? [0, 0])),
  )
  const longWalk = quantile(atBuildings, 0.95)
  const marks = SCALES.find((scale) => Math.max(...scale) >= longWalk) ?? LONGEST_SCALE

  const cells = minutes.map((value) => shareAmong(marks, value))
  const shares = blur(cells, cells.cellM).enlarged(WIDTH)
  const sheet = new MapCanvas(city.frame, WIDTH)
  sheet.paste(colorize(shares, RAMP, opacityOf(city)))
  const radius = city.frame.widthM / 420
  for (const stop of city.stops) sheet.dot(stop, radius * 1.45, '#10312e')
  for (const stop of city.stops) sheet.dot(stop, radius, '#ffffff')

  return {
    picture: sheet.toPicture(),
    values: {
      grid: minutes.map((value, cell) => (land.isOpenWater(cell) ? NaN : value)),
      unit: 'min',
    },
    legend: {
      title: TITLE,
      kind: 'ramp',
      stops: RAMP.stops(labelMarks(marks, 'min')),
      note: {
        en: 'An estimate. White dots are stops.',
        sv: 'En uppskattning. Vita prickar är hållplatser.',
      },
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
