import { CityLayout, OCCUPANT } from '@/lib/city/impacts/layout'
import { noise } from '@/lib/city/impacts/noise/model'
import { CitySurvey } from '@/lib/city/impacts/survey'
import type { CityModel } from '@/lib/city/model/city-model'
import { blur, fillFromSurroundings } from '@/lib/city/raster/filters'
import { colorize } from '@/lib/city/raster/picture'
import { labelMarks, Ramp } from '@/lib/city/raster/ramp'
import { mix, smoothstep } from '@/lib/geometry/numbers'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { buildingMask, emptyLayer, waterMask, type PaintedLayer } from './painted-layer'

const WIDTH = 1536

const QUIET_DB = 40
const LOUD_DB = 80
const RAMP = new Ramp(['#1d1b5c', '#45217f', '#a3288a', '#f75f3b', '#fff09a'])
/** A roof goes only this far up the ramp, so that a loud district does not wash out the dome. */
const ROOF_SHARE = 0.3
const QUIET_OPACITY = 0.7
const TITLE = { en: 'Road noise (estimate)', sv: 'Vägbuller (uppskattning)' }

/** The `noise` impact of the city with no plan. */
export function paintNoise(city: CityModel): PaintedLayer {
  if (noise.missing(city)) return emptyLayer('noise', TITLE, { en: 'roads', sv: 'vägar' })

  const layout = new CityLayout(new CitySurvey(city))
  const grid = noise.assess(layout).map(NO_FLOOD)
  // A building's own level is its loudest wall's, which must not bleed into its courtyard.
  const outdoors = grid.map((_, cell) => Number(layout.occupant[cell] === OCCUPANT.none))
  const levels = blur(fillFromSurroundings(grid, outdoors), grid.cellM).enlarged(WIDTH)
  const roofs = buildingMask(city, WIDTH)
  const shares = levels.map(
    (level, cell) =>
      ((level - QUIET_DB) / (LOUD_DB - QUIET_DB)) * mix(1, ROOF_SHARE, roofs.get(cell)),
  )
  // The layer fades early over water, so that the city keeps its shape.
  const water = waterMask(city, WIDTH, [...city.decks, ...city.flatCrossings])
  const opacity = levels.map((level, cell) => {
    const onLand = mix(QUIET_OPACITY, 1, smoothstep(QUIET_DB - 8, QUIET_DB + 5, level))
    return mix(onLand, smoothstep(60, 85, level), water.get(cell))
  })
  return {
    picture: colorize(shares, RAMP, opacity),
    values: { grid, unit: 'dB' },
    legend: {
      title: TITLE,
      kind: 'ramp',
      stops: RAMP.stops(labelMarks([QUIET_DB, 50, 60, 70, LOUD_DB], 'dB')),
      note: {
        en: 'An estimate from road type, speed and lanes, not a measurement. Roofs are dimmed.',
        sv: 'En uppskattning utifrån vägtyp, hastighet och körfält, inte en mätning. Taken är nedtonade.',
      },
    },
  }
}
