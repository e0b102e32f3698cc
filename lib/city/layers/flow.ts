import { stations } from '@/lib/city/geometry/line'
import type { CityModel } from '@/lib/city/model/city-model'
import { smoothstep } from '@/lib/city/numbers'
import { blur, depthInside, flood } from '@/lib/city/raster/filters'
import { Grid } from '@/lib/city/raster/grid'
import { blankPicture } from '@/lib/city/raster/picture'
import { INK, maskOf, waterMask, waterPolygons } from './masks'
import { emptyLayer, type PaintedLayer } from './painted-layer'

const WIDTH = 1024
const STILL = 128
const FASTEST = 120
const TITLE = { en: 'How the water flows', sv: 'Så strömmar vattnet' }

interface Current {
  east: Grid
  south: Grid
}

export function paintFlow(city: CityModel): PaintedLayer {
  if (city.waters.length === 0) {
    return emptyLayer('flow', { title: TITLE }, { en: 'water', sv: 'vatten' })
  }

  const { east, south } = findCurrent(city)
  const mask = waterMask(city, WIDTH)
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

/** Each bit of water follows the nearest centreline that it can reach without crossing land. */
function findCurrent(city: CityModel): Current {
  const water = maskOf(city, WIDTH, (sheet) => sheet.fill(waterPolygons(city), INK))
  const fromBank = depthInside(water)
  const east = new Grid(city.frame, WIDTH)
  const south = new Grid(city.frame, WIDTH)
  /** How far from its centreline a current is felt. */
  const reach = new Grid(city.frame, WIDTH)
  for (const { at, heading } of city.waterways.flatMap((line) => stations(line, water.cellM / 2))) {
    const cell = water.cellAt(at)
    east.values[cell] = heading[0]
    south.values[cell] = heading[1]
    reach.values[cell] = 4 * Math.max(fromBank.get(cell), water.cellM)
  }

  const travelled = new Grid(city.frame, WIDTH)
  flood(reach, (cell, from) => {
    if (water.get(cell) === 0 || travelled.get(from) > reach.get(from)) return false
    for (const grid of [east, south, reach]) grid.values[cell] = grid.get(from)
    travelled.values[cell] = travelled.get(from) + water.cellM
    return true
  })

  const calm = blur(stillWater(city), 40)
  const strength = reach.map((metres, cell) => {
    if (metres === 0) return 0
    return (
      smoothstep(metres, metres / 2, travelled.get(cell)) * smoothstep(0.95, 0.2, calm.get(cell))
    )
  })
  const wetShare = blur(water, 12)
  const settle = (part: Grid): Grid =>
    blur(
      part.map((value, cell) => value * strength.get(cell) * water.get(cell)),
      12,
    ).map((value, cell) => {
      if (water.get(cell) === 0) return 0
      const drag = 0.3 + 0.7 * smoothstep(0, reach.get(cell) / 5 + 1, fromBank.get(cell))
      return (value / wetShare.get(cell)) * drag
    })
  return { east: settle(east), south: settle(south) }
}

function stillWater(city: CityModel): Grid {
  const polygons = city.waters.filter((water) => water.isStill).map((water) => water.polygon)
  return maskOf(city, WIDTH, (sheet) => sheet.fill(polygons, INK))
}
