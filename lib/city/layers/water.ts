import type { CityModel } from '@/lib/city/model/city-model'
import { blur, depthInside } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { colorize } from '@/lib/city/raster/picture'
import { Ramp } from '@/lib/city/raster/ramp'
import {
  emptyLayer,
  INK,
  maskOf,
  waterMask,
  waterPolygons,
  type PaintedLayer,
} from './painted-layer'

const WIDTH = 2048
const SHADING_WIDTH = 1024
/** This far out, water is half-way along its ramp. */
const HALF_SHADE_M = 32

const RAMP = new Ramp(['#52d6ee', '#1479cf', '#0a2c80'])
const TITLE = { en: 'Water', sv: 'Vatten' }

export function paintWater(city: CityModel): PaintedLayer {
  if (city.waters.length === 0) {
    return emptyLayer('water', TITLE, { en: 'water', sv: 'vatten' })
  }
  // Water runs on under a deck, but not under a way that lies flat on the map.
  const mask = waterMask(city, WIDTH, city.flatCrossings)
  return {
    picture: colorize(offshore(city).enlarged(WIDTH), RAMP, mask),
    legend: {
      title: TITLE,
      kind: 'ramp',
      stops: RAMP.stops([
        { en: 'Shore', sv: 'Strand' },
        '',
        { en: 'Open water', sv: 'Öppet vatten' },
      ]),
    },
  }
}

/** 0 on land and at the shore, nearing 1 far out. */
export function offshore(city: CityModel): Grid {
  const mask = maskOf(city, SHADING_WIDTH, (sheet) => sheet.fill(waterPolygons(city), INK))
  const shares = depthInside(mask).map((metres) => metres / (metres + HALF_SHADE_M))
  return blur(shares, mask.cellM * 1.5)
}
