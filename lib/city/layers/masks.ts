import type { Polygon } from '@/lib/city/geometry/polygon'
import type { CityModel, Crossing } from '@/lib/city/model/city-model'
import type { Grid } from '@/lib/city/raster/grid'
import { Sheet } from '@/lib/city/raster/sheet'

/** Any opaque colour will do for a mask. */
export const INK = '#000'

export function maskOf(city: CityModel, width: number, draw: (sheet: Sheet) => void): Grid {
  const sheet = new Sheet(city.frame, width)
  draw(sheet)
  return sheet.toMask()
}

export function waterPolygons(city: CityModel): Polygon[] {
  return city.waters.map((water) => water.polygon)
}

export function pierPolygons(city: CityModel): Polygon[] {
  return city.areas.filter(({ kind }) => kind === 'pier').map(({ polygon }) => polygon)
}

/** Draws the water, less the piers that stand in it. */
export function drawOpenWater(sheet: Sheet, city: CityModel): void {
  sheet.fill(waterPolygons(city), INK)
  sheet.erase(() => sheet.fill(pierPolygons(city), INK))
}

export function drawCrossings(sheet: Sheet, crossings: readonly Crossing[], color: string): void {
  for (const { line, width } of crossings) sheet.stroke(line, { color, width, cap: 'butt' })
}

/** The open water that none of `hiddenBy` covers. */
export function waterMask(city: CityModel, width: number, hiddenBy: readonly Crossing[]): Grid {
  return maskOf(city, width, (sheet) => {
    drawOpenWater(sheet, city)
    sheet.erase(() => drawCrossings(sheet, hiddenBy, INK))
  })
}

/** Draws where walls stand on the ground, which leaves out canopies and skybridges. */
export function drawFootprints(sheet: Sheet, city: CityModel, color: string): void {
  for (const { outline, solids } of city.buildings) {
    if (solids.some((solid) => solid.base === 0)) sheet.fill(outline, color)
  }
}

export function buildingMask(city: CityModel, width: number): Grid {
  return maskOf(city, width, (sheet) => drawFootprints(sheet, city, INK))
}
