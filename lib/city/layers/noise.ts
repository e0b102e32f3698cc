import { evenStations } from '@/lib/city/geometry/stations'
import type { CityModel, RoadKind, Way } from '@/lib/city/model/city-model'
import { isRoad } from '@/lib/city/model/ways'
import { mix, smoothstep } from '@/lib/city/numbers'
import { blur } from '@/lib/city/raster/filters'
import { Grid } from '@/lib/city/raster/grid'
import { colorize } from '@/lib/city/raster/picture'
import { labelMarks, Ramp } from '@/lib/city/raster/ramp'
import { spreadSound } from '@/lib/city/raster/spread-sound'
import { buildingMask, waterMask } from './masks'
import { emptyLayer, type PaintedLayer } from './painted-layer'

const WIDTH = 1536
const GRID_WIDTH = 768

/** Assumed daytime traffic, in vehicles an hour in each lane. */
const TRAFFIC: Record<RoadKind, number> = {
  motorway: 1000,
  primary: 550,
  secondary: 350,
  tertiary: 180,
  street: 30,
  service: 6,
}
/** What one vehicle an hour at 50 km/h averages to, `REFERENCE_M` from a long straight road. */
const ONE_VEHICLE_DB = 38
const REFERENCE_M = 10

const QUIET_DB = 40
const LOUD_DB = 80
const RAMP = new Ramp(['#1d1b5c', '#45217f', '#a3288a', '#f75f3b', '#fff09a'])
const TITLE = { en: 'Road noise (estimate)', sv: 'Vägbuller (uppskattning)' }

export function paintNoise(city: CityModel): PaintedLayer {
  if (!city.ways.some((way) => way.traffic)) {
    return emptyLayer('noise', TITLE, { en: 'roads', sv: 'vägar' })
  }
  const levels = noiseLevels(city).enlarged(WIDTH)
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

/** The daytime average in decibels. */
export function noiseLevels(city: CityModel): Grid {
  const power = new Grid(city.frame, GRID_WIDTH)
  for (const way of city.ways) {
    const perMetre = powerPerMetre(way)
    if (perMetre === 0) continue
    for (const { point, length } of evenStations(way.line, power.cellM / 3)) {
      power.add(power.cellAt(point), perMetre * length)
    }
  }

  const heard = spreadSound(blur(power, power.cellM), buildingMask(city, GRID_WIDTH))
  return blur(
    heard.map((energy) => 10 * Math.log10(1 + Math.max(0, energy))),
    power.cellM,
  )
}

function powerPerMetre({ kind, traffic }: Way): number {
  if (!traffic || !isRoad(kind)) return 0
  // Below about 30 km/h the engine is louder than the tyres, and slowing down gains little.
  const speedGain = (Math.max(traffic.speedKmh, 30) / 50) ** 2
  const atReference = 10 ** (ONE_VEHICLE_DB / 10) * TRAFFIC[kind] * traffic.lanes * speedGain
  return (atReference * REFERENCE_M) / Math.PI
}
