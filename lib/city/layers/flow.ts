import type { CityModel } from '@/lib/city/model/city-model'
import { blur, depthInside, flood } from '@/lib/city/raster/filters'
import { Grid } from '@/lib/city/raster/grid'
import { blankPicture } from '@/lib/city/raster/picture'
import { evenStations, type Station } from '@/lib/geometry/line'
import { smoothstep } from '@/lib/geometry/numbers'
import { direction, distance, dot, moved, type PlanePoint } from '@/lib/geometry/point'
import type { Polygon } from '@/lib/geometry/polygon'
import {
  emptyLayer,
  INK,
  maskOf,
  waterMask,
  waterPolygons,
  type PaintedLayer,
} from './painted-layer'

const STILL = 128
const FASTEST = 120
const TITLE = { en: 'How the water flows', sv: 'Så strömmar vattnet' }

export function paintFlow(city: CityModel): PaintedLayer {
  if (city.waters.length === 0) {
    return emptyLayer('flow', TITLE, { en: 'water', sv: 'vatten' })
  }

  const { east, south } = findCurrent(city)
  const mask = waterMask(city, CURRENT_WIDTH, city.flatCrossings)
  const picture = blankPicture(mask.width, mask.height)
  for (let cell = 0; cell < mask.values.length; cell++) {
    picture.data[cell * 4] = STILL + east.get(cell) * FASTEST
    picture.data[cell * 4 + 1] = STILL + south.get(cell) * FASTEST
    picture.data[cell * 4 + 3] = mask.get(cell) * 255
  }

  const isMapped = city.waterways.length > 0
  const note = isMapped
    ? {
        en: 'Direction from the map. Speeds are illustrative.',
        sv: 'Riktning enligt kartan. Farten är en illustration.',
      }
    : { en: "This city's data has no flow directions.", sv: 'Stadens data saknar strömriktningar.' }
  return {
    picture,
    legend: { title: TITLE, kind: 'swatches', stops: [], note },
    warning: isMapped
      ? undefined
      : 'The flow layer is still, because the data has no waterway lines.',
  }
}

const CURRENT_WIDTH = 1024
const SMOOTHING_M = 14
/** How far out a bank is felt. */
const BANK_M = 18
/** A river slows as it widens beyond this. */
const SWIFT_HALF_WIDTH_M = 60
const LONGEST_REACH_M = 400

/** Speeds from -1 to 1. */
interface Current {
  east: Grid
  south: Grid
}

/** A place on a centreline, whose current is felt as far out as `reach`. */
interface CurrentSource extends Station {
  speed: number
  reach: number
}

function findCurrent(city: CityModel): Current {
  const water = maskOf(city, CURRENT_WIDTH, (sheet) => sheet.fill(waterPolygons(city), INK))
  const rough = followCentrelines(city)
  const fromBank = depthInside(water)
  const calm = blur(stillWater(city), 40)
  const wetShare = blur(water, SMOOTHING_M)
  const soften = (part: Grid): Grid =>
    blur(
      part.map((speed, cell) => speed * water.get(cell)),
      SMOOTHING_M,
    )

  const current = { east: soften(rough.east), south: soften(rough.south) }
  for (let cell = 0; cell < water.values.length; cell++) {
    let velocity: PlanePoint = [0, 0]
    // Smoothing must not carry a current over land into a pond.
    const isReached = rough.east.get(cell) !== 0 || rough.south.get(cell) !== 0
    if (isReached && water.get(cell) > 0) {
      const nearness = smoothstep(BANK_M, 0, fromBank.get(cell))
      const free: PlanePoint = [current.east.get(cell), current.south.get(cell)]
      // By a bank the current turns to run along it, and slows.
      const inward = direction([0, 0], wetShare.slope(cell))
      const steered = moved(free, inward, -dot(free, inward) * nearness)
      const pace = (1 - 0.65 * nearness) * smoothstep(0.95, 0.2, calm.get(cell))
      velocity = moved(velocity, steered, pace / wetShare.get(cell))
    }
    current.east.values[cell] = velocity[0]
    current.south.values[cell] = velocity[1]
  }
  return current
}

/** Each bit of water follows the nearest centreline that it can reach without leaving the banks. */
function followCentrelines(city: CityModel): Current {
  const outlines = waterPolygons(city).map(([outline]): Polygon => [outline])
  const riverbed = maskOf(city, CURRENT_WIDTH, (sheet) => sheet.fill(outlines, INK))
  const halfWidths = depthInside(riverbed)
  const sources = city.waterways
    .flatMap((line) => evenStations(line, riverbed.cellM / 2))
    .map(({ point, forward }): CurrentSource => {
      const halfWidth = Math.max(halfWidths.get(riverbed.cellAt(point)), riverbed.cellM)
      const speed = Math.min(1, SWIFT_HALF_WIDTH_M / halfWidth)
      return { point, forward, speed, reach: Math.min(4 * halfWidth, LONGEST_REACH_M) }
    })

  const current = {
    east: new Grid(city.frame, CURRENT_WIDTH),
    south: new Grid(city.frame, CURRENT_WIDTH),
  }
  /** Which source each cell follows, counted from 1. */
  const followed = new Grid(city.frame, CURRENT_WIDTH)
  const follow = (cell: number, hint: number): boolean => {
    if (riverbed.get(cell) === 0) return false
    const place = riverbed.middleOf(cell)
    const away = (number: number): number => {
      const source = sources[number - 1]
      return source ? distance(source.point, place) : Infinity
    }
    let nearest = hint
    while (away(nearest + 1) < away(nearest)) nearest++
    while (away(nearest - 1) < away(nearest)) nearest--

    const { forward, speed, reach } = sources[nearest - 1] as CurrentSource
    const pace = speed * smoothstep(reach, reach / 3, away(nearest))
    followed.values[cell] = nearest
    current.east.values[cell] = forward[0] * pace
    current.south.values[cell] = forward[1] * pace
    return pace > 0
  }
  sources.forEach(({ point }, index) => follow(riverbed.cellAt(point), index + 1))
  flood(followed, (cell, from) => follow(cell, followed.get(from)))
  return current
}

function stillWater(city: CityModel): Grid {
  const polygons = city.waters.filter((water) => water.isStill).map((water) => water.polygon)
  return maskOf(city, CURRENT_WIDTH, (sheet) => sheet.fill(polygons, INK))
}
