import type { CityModel } from '@/lib/city/model/city-model'
import { cellsInside, Grid } from '@/lib/city/raster/grid'
import { MapCanvas } from '@/lib/city/raster/map-canvas'
import { labelMarks, Ramp, shareAmong } from '@/lib/city/raster/ramp'
import { quantile } from '@/lib/geometry/numbers'
import type { PaintedLayer } from './painted-layer'

const WIDTH = 3072
const VALUES_WIDTH = 1024
const RAMP = new Ramp(['#3f3cbb', '#9440d6', '#ec4f96', '#ff9a4d', '#fff08a'])

/** Most buildings are low, so each step up the ramp is longer than the last. */
const TALLEST_SCALE = [10, 40, 100, 200, 350]
const SCALES = [
  [3, 6, 9, 12, 15],
  [4, 8, 12, 18, 30],
  [5, 10, 18, 30, 60],
  [5, 15, 30, 60, 120],
  [10, 25, 60, 120, 200],
]

export function paintHeights(city: CityModel): PaintedLayer {
  const solids = city.buildings.flatMap((building) => building.solids).sort((a, b) => a.top - b.top)
  const tall = quantile(
    solids.map((solid) => solid.top),
    0.99,
  )
  const marks = SCALES.find((scale) => Math.max(...scale) >= tall) ?? TALLEST_SCALE

  const sheet = new MapCanvas(city.frame, WIDTH)
  const grid = new Grid(city.frame, VALUES_WIDTH).map(() => NaN)
  for (const { footprint, top } of solids) {
    for (const cell of cellsInside(footprint, grid)) grid.values[cell] = top
    // Grown, so that a roof's edge is not blended with the empty ground beside it.
    sheet.fill([footprint], RAMP.css(shareAmong(marks, top)), sheet.pixelM)
  }

  return {
    picture: sheet.toPicture(),
    values: { grid, unit: 'm' },
    legend: {
      title: { en: 'Building height', sv: 'Byggnadshöjd' },
      kind: 'ramp',
      stops: RAMP.stops(labelMarks(marks, 'm')),
    },
  }
}
