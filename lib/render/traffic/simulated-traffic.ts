import { MathUtils } from 'three'
import { addTo } from '@/lib/geometry/lists'
import { firstNotBelow } from '@/lib/geometry/numbers'
import type { CityStreets } from '@/lib/protocol/city'
import { scramble } from '@/lib/render/city/noise'
import { nearestTurn } from '@/lib/twin/tween'
import { laneOffset } from './lanes'
import { FULL_TURN, headingOf, type VehicleMotion, type VehiclePose } from './vehicles'

type StreetPoint = CityStreets[number]['line'][number]

/** One straight piece of a street, in one direction. */
interface Stretch {
  from: StreetPoint
  to: StreetPoint
  lengthM: number
  heading: number
  street: CityStreets[number]
  /** Where one can drive on from its end, without turning back. */
  onward: Stretch[]
}

const keyOf = ([x, z]: StreetPoint): string => `${Math.round(x * 4)} ${Math.round(z * 4)}`

export function streetNetwork(streets: CityStreets): Stretch[] {
  const stretches = streets.flatMap((street) =>
    street.line.flatMap((to, at) => {
      const from = street.line[at - 1]
      if (!from || keyOf(from) === keyOf(to)) return []
      const forth = stretchBetween(from, to, street)
      return street.oneWay ? [forth] : [forth, stretchBetween(to, from, street)]
    }),
  )

  const leaving = new Map<string, Stretch[]>()
  for (const each of stretches) addTo(leaving, keyOf(each.from), each)
  for (const each of stretches) {
    const others = leaving.get(keyOf(each.to)) ?? []
    each.onward = others.filter(({ to }) => keyOf(to) !== keyOf(each.from))
  }
  return stretches
}

function stretchBetween(from: StreetPoint, to: StreetPoint, street: Stretch['street']): Stretch {
  const [east, south] = [to[0] - from[0], to[1] - from[1]]
  const heading = headingOf(east, south)
  return { from, to, street, lengthM: Math.hypot(east, south), heading, onward: [] }
}

const MOST_VEHICLES = 2000
/** Of one lane in one direction, at 50 km/h. Slower streets are quieter. */
const METRES_A_VEHICLE = 90
const BUS_SHARE = 0.06
const BUS = { lengthM: 12, color: 0xffc46b }
const CAR_LENGTH_M = 4.5
const CAR_COLORS = [0xeef2fa, 0xd5dbe8, 0x5cc8ff, 0xff8a8a, 0xaebad2, 0xfff0d0]
const FADE_SECONDS = 0.8
/** How soon a vehicle has swung round a corner and into its lane. */
const TURN_SECONDS = 0.35
/** Each driver starts afresh this often, so that a page need replay no more to know where it is. */
const SHIFT_SECONDS = 120

/** One vehicle, from where it appears to where it leaves. Times are seconds into its shift. */
interface Trip {
  pose: VehiclePose
  startS: number
  /** Its speed as a share of the limit. */
  haste: number
  /** From 0 at the middle of the road to 1 at the kerb. */
  side: number
}

/** The part of a trip that is on one stretch. */
interface Leg {
  trip: Trip
  stretch: Stretch
  startS: number
  endS: number
  /** As the leg starts: how far along the stretch, from 0 to 1, and how the vehicle stands. */
  from: { along: number; heading: number; offsetM: number }
  /** There is none at a dead end. */
  next?: Stretch
}

interface Driver {
  shift: number
  random: () => number
  leg: Leg
}

/** How much traffic a stretch draws. */
function appeal({ street }: Stretch): number {
  return (street.lanes / (street.oneWay ? 1 : 2)) * (street.speedKmh / 50) ** 1.5
}

/**
 * Made-up vehicles that keep to the right, prefer the main roads and leave at dead ends. Where they
 * are depends only on the seed and the time.
 */
export class SimulatedTraffic implements VehicleMotion {
  private readonly drivers: (Driver | undefined)[]
  /** The running sum of each stretch's length and appeal, to pick one by. */
  private readonly shares: number[]

  /** All of them fade in at `shownMs`. */
  constructor(
    private readonly network: readonly Stretch[],
    private readonly seed: number,
    private readonly shownMs: number,
  ) {
    let total = 0
    this.shares = network.map((stretch) => (total += stretch.lengthM * appeal(stretch)))
    const length = Math.min(MOST_VEHICLES, Math.ceil(total / METRES_A_VEHICLE))
    this.drivers = Array.from({ length }, () => undefined)
  }

  posesAt(nowMs: number): VehiclePose[] {
    const { drivers } = this
    return drivers.map((known, at) => {
      const staggered = nowMs / 1000 + (at / drivers.length) * SHIFT_SECONDS
      const [shift, seconds] = [Math.floor(staggered / SHIFT_SECONDS), staggered % SHIFT_SECONDS]
      const driver = (drivers[at] = known?.shift === shift ? known : this.startShift(at, shift))
      while (seconds > leavesS(driver.leg)) driver.leg = this.legAfter(driver)
      const { leg } = driver
      const leftS = Math.min(SHIFT_SECONDS, leg.next ? Infinity : leavesS(leg)) - seconds
      const ageS = Math.min(seconds - leg.trip.startS, (nowMs - this.shownMs) / 1000)
      leg.trip.pose.presence = MathUtils.clamp(Math.min(ageS, leftS) / FADE_SECONDS, 0, 1)
      return place(leg, seconds)
    })
  }

  isMoving(): boolean {
    return this.drivers.length > 0
  }

  private startShift(driver: number, shift: number): Driver {
    let draws = scramble(scramble(this.seed) * 2 ** 32 + shift * MOST_VEHICLES + driver) * 2 ** 32
    const random = (): number => scramble(draws++)
    return { shift, random, leg: this.startTrip(0, random) }
  }

  private startTrip(startS: number, random: () => number): Leg {
    const share = random() * (this.shares.at(-1) ?? 0)
    const stretch = this.network[firstNotBelow(this.shares, share)]
    if (!stretch) throw new Error('There are drivers, but no streets')
    const color = CAR_COLORS[Math.floor(random() * CAR_COLORS.length)] ?? 0
    const body = random() < BUS_SHARE ? BUS : { lengthM: CAR_LENGTH_M, color }
    const pose = { ...body, east: 0, south: 0, heading: 0, presence: 0 }
    const [haste, side] = [0.75 + 0.3 * random(), random()]
    const from = {
      along: random(),
      heading: stretch.heading,
      offsetM: laneOffset(stretch.street, side),
    }
    return planLeg({ trip: { pose, startS, haste, side }, stretch, startS, from }, random)
  }

  private legAfter({ leg, random }: Driver): Leg {
    const { trip, next, endS } = leg
    if (!next) return this.startTrip(leavesS(leg), random)
    const from = { along: 0, ...steering(leg, endS) }
    return planLeg({ trip, stretch: next, startS: endS, from }, random)
  }
}

function planLeg(start: Omit<Leg, 'endS' | 'next'>, random: () => number): Leg {
  const { trip, stretch, startS, from } = start
  const { onward, heading, lengthM, street } = stretch
  const weights = onward.map(
    (next) => appeal(next) * (1.05 + Math.cos(next.heading - heading)) ** 2,
  )
  let left = random() * weights.reduce((sum, weight) => sum + weight, 0)
  const next = onward.find((_, at) => (left -= weights[at] ?? 0) <= 0)
  const endS = startS + (lengthM * (1 - from.along)) / ((street.speedKmh / 3.6) * trip.haste)
  return { trip, stretch, startS, from, endS, next }
}

/** At a dead end, a vehicle stands while it fades. */
function leavesS({ endS, next }: Leg): number {
  return next ? endS : endS + FADE_SECONDS
}

function steering(leg: Leg, seconds: number): { heading: number; offsetM: number } {
  const { trip, stretch, startS, from } = leg
  const settled = 1 - Math.exp((startS - seconds) / TURN_SECONDS)
  const heading = nearestTurn(from.heading, stretch.heading, FULL_TURN)
  return {
    heading: MathUtils.lerp(from.heading, heading, settled),
    offsetM: MathUtils.lerp(from.offsetM, laneOffset(stretch.street, trip.side), settled),
  }
}

function place(leg: Leg, seconds: number): VehiclePose {
  const { trip, stretch, startS, endS, from } = leg
  const { heading, offsetM } = steering(leg, seconds)
  const along = MathUtils.mapLinear(Math.min(seconds, endS), startS, endS, from.along, 1)
  const { pose } = trip
  pose.heading = heading
  pose.east = MathUtils.lerp(stretch.from[0], stretch.to[0], along) + Math.cos(heading) * offsetM
  pose.south = MathUtils.lerp(stretch.from[1], stretch.to[1], along) + Math.sin(heading) * offsetM
  return pose
}
