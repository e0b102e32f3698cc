// The sound power of road traffic by CNOSSOS-EU: Directive 2002/49/EC, Annex II, with Table F-1 as
// Delegated Directive (EU) 2021/1226 of December 2020 gives it. Lists are octaves from 63 Hz to 8 kHz.
import type { RoadKind, Way } from '@/lib/city/model/city-model'
import { isRoad } from '@/lib/city/model/ways'
import { mix, sum } from '@/lib/geometry/numbers'

type VehicleCategory = Record<'rolling' | 'propulsion', { a: number[]; b: number[] }>

/** Category 1. */
const CAR: VehicleCategory = {
  rolling: {
    a: [83.1, 89.2, 87.7, 93.1, 100.1, 96.7, 86.8, 76.2],
    b: [30, 41.5, 38.9, 25.7, 32.5, 37.2, 39, 40],
  },
  propulsion: {
    a: [97.9, 92.5, 90.7, 87.2, 84.7, 88, 84.4, 77.1],
    b: [-1.3, 7.2, 7.7, 8, 8, 8, 8, 8],
  },
}
/** Category 3. */
const LORRY: VehicleCategory = {
  rolling: {
    a: [91.7, 96.2, 98.2, 104.9, 105.1, 98.5, 91.1, 85.6],
    b: [30, 33.5, 31.3, 25.4, 31.8, 37.1, 38.6, 40.6],
  },
  propulsion: {
    a: [108.8, 104.2, 103.5, 102.9, 102.6, 98.5, 93.8, 87.5],
    b: [0, 3, 4.6, 5, 5, 5, 5, 5],
  },
}
const A_WEIGHTS = [-26.2, -16.1, -8.6, -3.2, 0, 1.2, 1, -1.1]
const REFERENCE_KMH = 70
/** The method takes a slower vehicle to be as loud as one at this speed. */
const SLOWEST_KMH = 20
const FASTEST_LORRY_KMH = 90

/** Assumed daytime traffic: vehicles an hour in each lane, and how many of them are lorries. */
const TRAFFIC: Record<RoadKind, { perLane: number; lorryShare: number }> = {
  motorway: { perLane: 1000, lorryShare: 0.25 },
  primary: { perLane: 400, lorryShare: 0.2 },
  secondary: { perLane: 200, lorryShare: 0.2 },
  tertiary: { perLane: 100, lorryShare: 0.1 },
  street: { perLane: 12, lorryShare: 0.02 },
  service: { perLane: 6, lorryShare: 0.02 },
}

export interface TrafficFlow {
  vehiclesAnHour: number
  lorryShare: number
  speedKmh: number
}

export function flowOn({ kind, traffic }: Way): TrafficFlow | undefined {
  if (!traffic || !isRoad(kind)) return undefined
  const { perLane, lorryShare } = TRAFFIC[kind]
  return { vehiclesAnHour: perLane * traffic.lanes, lorryShare, speedKmh: traffic.speedKmh }
}

/** A-weighted sound power, in picowatts for each metre of road. */
export function powerPerMetre({ vehiclesAnHour, lorryShare, speedKmh }: TrafficFlow): number {
  const ofOneAnHour = (vehicle: VehicleCategory, kmh: number): number =>
    vehiclePower(vehicle, Math.max(kmh, SLOWEST_KMH)) / (1000 * kmh)
  const lorry = ofOneAnHour(LORRY, Math.min(speedKmh, FASTEST_LORRY_KMH))
  return vehiclesAnHour * mix(ofOneAnHour(CAR, speedKmh), lorry, lorryShare)
}

function vehiclePower({ rolling, propulsion }: VehicleCategory, speedKmh: number): number {
  const power = ({ a, b }: VehicleCategory['rolling'], speedTerm: number): number =>
    sum(
      A_WEIGHTS.map((weight, at) => fromDecibels(weight + (a[at] ?? 0) + (b[at] ?? 0) * speedTerm)),
    )
  const ratio = speedKmh / REFERENCE_KMH
  return power(rolling, Math.log10(ratio)) + power(propulsion, ratio - 1)
}

export function fromDecibels(level: number): number {
  return 10 ** (level / 10)
}
