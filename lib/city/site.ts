import { pairs } from '@/lib/geometry/lists'
import { clamp, highest } from '@/lib/geometry/numbers'
import { area, centroid } from '@/lib/geometry/polygon'
import { COVER, WAY_USE, type SiteArrays } from '@/lib/plan/site-file'
import { drawFootprints, drawOpenWater, INK, maskOf } from './layers/painted-layer'
import type { Building, CityModel, Way } from './model/city-model'
import { isWalkable } from './model/ways'
import type { MapCanvas } from './raster/map-canvas'

const COVER_CELL_M = 2
const MOST_COVER_COLUMNS = 2048

/** What a plan needs to know of a city. `encodeSite` makes the file of it. */
export function siteOf(city: CityModel): SiteArrays {
  const { widthM, heightM } = city.frame
  const columns = clamp(4 * Math.ceil(widthM / COVER_CELL_M / 4), 4, MOST_COVER_COLUMNS)
  const rings = city.buildings.flatMap(({ outline }) => outline.flat())
  let [ringCount, pointCount] = [0, 0]
  return {
    frame: Float32Array.of(widthM, heightM, columns),
    buildings: Float32Array.from(
      city.buildings.flatMap((building) => [
        ...middleOfBuilding(building),
        highest(building.solids.map(({ top }) => top)),
        (ringCount += building.outline.flat().length),
      ]),
    ),
    rings: Uint32Array.from(rings, (ring) => (pointCount += ring.length)),
    points: Float32Array.from(rings.flat(2)),
    segments: Float32Array.from(
      city.ways.flatMap((way) =>
        pairs(way.line).flatMap((ends) => [...ends.flat(), way.width, usesOf(way)]),
      ),
    ),
    cover: coverOf(city, columns),
  }
}

function middleOfBuilding({ outline }: Building): number[] {
  const [largest] = outline.toSorted((a, b) => area(b) - area(a))
  return largest ? centroid(largest[0]) : [0, 0]
}

function usesOf(way: Way): number {
  if (way.kind === 'rail' || way.kind === 'tram') return WAY_USE.rails
  return (way.traffic ? WAY_USE.driving : 0) | (isWalkable(way) ? WAY_USE.walking : 0)
}

function coverOf(city: CityModel, columns: number): Uint8Array {
  const drawWays = (sheet: MapCanvas): void => {
    for (const { line, width } of city.ways) sheet.stroke(line, { color: INK, width })
  }
  const drawings: [cover: number, draw: (sheet: MapCanvas) => void][] = [
    [COVER.water, (sheet) => drawOpenWater(sheet, city)],
    [COVER.way, drawWays],
    [COVER.building, (sheet) => drawFootprints(sheet, city, INK)],
  ]
  const cover = new Uint8Array((columns * columns * 3) / 4)
  for (const [kind, draw] of drawings) {
    const { values } = maskOf(city, columns, draw)
    for (let cell = 0; cell < cover.length; cell++)
      if ((values[cell] ?? 0) >= 0.5) cover[cell] = kind
  }
  return cover
}
