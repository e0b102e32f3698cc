import { CityLayout } from '@/lib/city/impacts/layout'
import { noise } from '@/lib/city/impacts/noise/model'
import { CitySurvey } from '@/lib/city/impacts/survey'
import type { CityModel } from '@/lib/city/model/city-model'
import { blur } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { colorize } from '@/lib/city/raster/picture'
import { labelMarks, Ramp } from '@/lib/city/raster/ramp'
import { mix, smoothstep } from '@/lib/geometry/numbers'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { emptyLayer, waterMask, type PaintedLayer } from './painted-layer'

const WIDTH = 1536

const QUIET_DB = 40
const LOUD_DB = 80
const RAMP = new Ramp(['#1d1b5c', '#45217f', '#a3288a', '#f75f3b', '#fff09a'])
const TITLE = { en: 'Road noise (estimate)', sv: 'Vägbuller (uppskattning)' }

export function paintNoise(city: CityModel): PaintedLayer {
  if (noise.missing(city)) {
    return emptyLayer('noise', TITLE, { en: 'roads', sv: 'vägar' })
  }
  const cells = noiseLevels(city)
  const levels = blur(cells, cells.cellM).enlarged(WIDTH)
  const shares = levels.map((level) => (level - QUIET_DB) / (LOUD_DB - QUIET_DB))
  // The layer fades early over water, so that the city keeps its shape.
  const water = waterMask(city, WIDTH, [...city.decks, ...city.flatCrossings])
  const opacity = levels.map(
    (level, cell) =>
      smoothstep(QUIET_DB - 8, QUIET_DB + 5, level) *
      mix(1, smoothstep(55, 75, level), water.get(cell)),
  )
  return {
    picture: colorize(shares, RAMP, opacity),
    legend: {
      title: TITLE,
      kind: 'ramp',
      stops: RAMP.stops(labelMarks([QUIET_DB, 50, 60, 70, LOUD_DB], 'dB')),
      note: {
        en: 'An estimate from road type, speed and lanes, not a measurement.',
        sv: 'En uppskattning utifrån vägtyp, hastighet och körfält, inte en mätning.',
      },
    },
  }
}

/** The daytime average in decibels, as the `noise` impact has it with no plan. */
export function noiseLevels(city: CityModel): Grid {
  return noise.assess(new CityLayout(new CitySurvey(city))).map(NO_FLOOD)
}
