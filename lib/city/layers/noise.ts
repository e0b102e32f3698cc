import type { CityModel, RoadKind, Way } from '@/lib/city/model/city-model'
import { isRoad } from '@/lib/city/model/ways'
import { blur } from '@/lib/city/raster/filters'
import { Grid } from '@/lib/city/raster/grid'
import { colorize } from '@/lib/city/raster/picture'
import { labelMarks, Ramp } from '@/lib/city/raster/ramp'
import { evenStations } from '@/lib/geometry/line'
import { mix, smoothstep } from '@/lib/geometry/numbers'
import { buildingMask, emptyLayer, waterMask, type PaintedLayer } from './painted-layer'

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

const DIRECTIONS = 32
/** The share of sound that passes through one metre of building. */
const THROUGH_A_METRE = 0.7
/** The share that finds its way over and around any building, which caps shielding at 15 dB. */
const AROUND = 0.03

/**
 * Sound thins as 1/r², and a fan of rays thins as 1/r by itself. The other 1/r is close to a sum of
 * exponentials with these ranges, and an exponential can be carried along a ray cell by cell.
 */
const RANGE_RATIO = 6
const RANGES_M = [6, 6 * RANGE_RATIO, 6 * RANGE_RATIO ** 2] as const

/** Sums, for each cell, the power of every source over its squared distance, less shielding. */
function spreadSound(power: Grid, buildings: Grid): Grid {
  const heard = new Grid(power.frame, power.width)
  for (let turn = 0; turn < DIRECTIONS; turn++) {
    sweep(((turn + 0.5) / DIRECTIONS) * 2 * Math.PI, power, buildings, heard)
  }
  const scale = ((2 * Math.PI) / DIRECTIONS) * (Math.log(RANGE_RATIO) / power.cellM ** 2)
  return heard.map((energy) => energy * scale)
}

/** Carries sound along parallel rays that between them pass through every cell once. */
function sweep(angle: number, power: Grid, buildings: Grid, heard: Grid): void {
  const { width, height, cellM } = power
  const [east, south] = [Math.cos(angle), Math.sin(angle)]
  const isLevel = Math.abs(east) > Math.abs(south)
  const [steps, lanes] = isLevel ? [width, height] : [height, width]
  const [stepStride, laneStride] = isLevel ? [1, width] : [width, 1]
  const [ahead, aside] = isLevel ? [east, south] : [south, east]

  const stepM = cellM / Math.abs(ahead)
  const [nearKept = 0, midKept = 0, farKept = 0] = RANGES_M.map((range) => Math.exp(-stepM / range))
  const blocked = 1 - THROUGH_A_METRE ** stepM
  const drifts = Int32Array.from({ length: steps }, (_, step) =>
    Math.round((step * aside) / Math.abs(ahead)),
  )
  const drift = drifts[steps - 1] ?? 0

  for (let start = Math.min(0, -drift); start < lanes + Math.max(0, -drift); start++) {
    let near = 0
    let mid = 0
    let far = 0
    let unshielded = 0
    for (let step = 0; step < steps; step++) {
      const lane = start + (drifts[step] ?? 0)
      if (lane < 0 || lane >= lanes) continue
      const cell = (ahead > 0 ? step : steps - 1 - step) * stepStride + lane * laneStride
      const source = power.get(cell)
      const passed = 1 - blocked * buildings.get(cell)
      near = near * nearKept * passed + source * (1 - nearKept)
      mid = mid * midKept * passed + source * (1 - midKept)
      far = far * farKept * passed + source * (1 - farKept)
      unshielded = unshielded * farKept + source * (1 - farKept)
      heard.add(cell, near + mid + far + unshielded * AROUND)
    }
  }
}
