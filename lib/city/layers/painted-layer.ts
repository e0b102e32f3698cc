import type { CityModel, Crossing } from '@/lib/city/model/city-model'
import type { Grid } from '@/lib/city/raster/grid'
import { MapCanvas } from '@/lib/city/raster/map-canvas'
import { blankPicture, type RgbaImage } from '@/lib/city/raster/picture'
import type { Polygon } from '@/lib/geometry/polygon'
import type { DerivedLayerName } from '@/lib/protocol/city'
import type { Legend } from '@/lib/protocol/legend'

export interface PaintedLayer {
  picture: RgbaImage
  legend: Legend
  /** The numbers behind the colours. A cell with none is NaN. */
  values?: { grid: Grid; unit: string }
  warning?: string
}

/** Stands in for a layer that the data has nothing for, so that any show still runs. */
export function emptyLayer(
  name: DerivedLayerName,
  title: Legend['title'],
  missing: { en: string; sv: string },
): PaintedLayer {
  const note = {
    en: `This city's data has no ${missing.en}.`,
    sv: `Stadens data saknar ${missing.sv}.`,
  }
  return {
    picture: blankPicture(),
    legend: { title, kind: 'swatches', stops: [], note },
    warning: `The ${name} layer is empty, because the data has no ${missing.en}.`,
  }
}

/** Any opaque colour will do for a mask. */
export const INK = '#000'

export function maskOf(
  city: Pick<CityModel, 'frame'>,
  width: number,
  draw: (sheet: MapCanvas) => void,
): Grid {
  const sheet = new MapCanvas(city.frame, width)
  draw(sheet)
  return sheet.toMask()
}

export function waterPolygons(city: Pick<CityModel, 'waters'>): Polygon[] {
  return city.waters.map((water) => water.polygon)
}

export function pierPolygons(city: Pick<CityModel, 'areas'>): Polygon[] {
  return city.areas.filter(({ kind }) => kind === 'pier').map(({ polygon }) => polygon)
}

/** Draws the water, less the piers that stand in it. */
export function drawOpenWater(sheet: MapCanvas, city: Pick<CityModel, 'waters' | 'areas'>): void {
  sheet.fill(waterPolygons(city), INK)
  sheet.erase(() => sheet.fill(pierPolygons(city), INK))
}

export function drawCrossings(
  sheet: MapCanvas,
  crossings: readonly Crossing[],
  color: string,
): void {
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
export function drawFootprints(sheet: MapCanvas, city: CityModel, color: string): void {
  for (const { outline, solids } of city.buildings) {
    if (solids.some((solid) => solid.base === 0)) sheet.fill(outline, color)
  }
}

export function buildingMask(city: CityModel, width: number): Grid {
  return maskOf(city, width, (sheet) => drawFootprints(sheet, city, INK))
}
