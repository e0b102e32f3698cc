import { MathUtils } from 'three'
import { nearestTurn } from '@/lib/twin/tween'
import { FULL_TURN, type Motion, type VehiclePose } from './motion'
import type { Stretch } from './street-network'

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
/** After a pause, traffic goes on from where it was. */
const LONGEST_STEP_SECONDS = 1

interface Driver {
  pose: VehiclePose
  stretch: Stretch
  travelledM: number
  /** Its speed as a share of the limit. */
  haste: number
  /** From 0 at the middle of the road to 1 at the kerb. */
  side: number
  offsetM: number
  isLeaving: boolean
}

/** How much traffic a stretch draws. */
function appeal({ street }: Stretch): number {
  return (street.lanes / (street.oneWay ? 1 : 2)) * (street.speedKmh / 50) ** 1.5
}

/** Made-up vehicles that keep to the right, prefer the main roads and leave at dead ends. */
export class SimulatedTraffic implements Motion {
  private readonly drivers: Driver[]
  /** The running sum of each stretch's length and appeal, to pick one by. */
  private readonly shares: number[]
  private lastMs?: number

  constructor(
    private readonly network: readonly Stretch[],
    private readonly random: () => number = Math.random,
  ) {
    let total = 0
    this.shares = network.map((stretch) => (total += stretch.lengthM * appeal(stretch)))
    const length = Math.min(MOST_VEHICLES, Math.ceil(total / METRES_A_VEHICLE))
    this.drivers = Array.from({ length }, () => this.newDriver()).filter((each) => !!each)
  }

  posesAt(nowMs: number): VehiclePose[] {
    const seconds = Math.min(LONGEST_STEP_SECONDS, (nowMs - (this.lastMs ?? nowMs)) / 1000)
    this.lastMs = nowMs
    return this.drivers.map((driver) => {
      if (driver.isLeaving && driver.pose.presence === 0) Object.assign(driver, this.newDriver())
      this.drive(driver, seconds)
      return steer(driver, seconds)
    })
  }

  isMoving(): boolean {
    return this.drivers.length > 0
  }

  private newDriver(): Driver | undefined {
    const { random, shares } = this
    const share = random() * (shares.at(-1) ?? 0)
    const stretch = this.network[shares.findIndex((sum) => sum >= share)]
    if (!stretch) return undefined
    const color = CAR_COLORS[Math.floor(random() * CAR_COLORS.length)] ?? 0
    const body = random() < BUS_SHARE ? BUS : { lengthM: CAR_LENGTH_M, color }
    const side = random()
    return {
      pose: { ...body, east: 0, south: 0, heading: stretch.heading, presence: 0 },
      stretch,
      travelledM: random() * stretch.lengthM,
      haste: 0.75 + 0.3 * random(),
      side,
      offsetM: laneOffset(stretch, side),
      isLeaving: false,
    }
  }

  private drive(driver: Driver, seconds: number): void {
    driver.travelledM += (driver.stretch.street.speedKmh / 3.6) * driver.haste * seconds
    while (driver.travelledM > driver.stretch.lengthM) {
      const next = this.choose(driver.stretch)
      driver.travelledM = next ? driver.travelledM - driver.stretch.lengthM : driver.stretch.lengthM
      if (next) driver.stretch = next
      else driver.isLeaving = true
    }
  }

  private choose({ onward, heading }: Stretch): Stretch | undefined {
    const weights = onward.map(
      (next) => appeal(next) * (1.05 + Math.cos(next.heading - heading)) ** 2,
    )
    let left = this.random() * weights.reduce((sum, weight) => sum + weight, 0)
    return onward.find((_, at) => (left -= weights[at] ?? 0) <= 0)
  }
}

function steer(driver: Driver, seconds: number): VehiclePose {
  const { pose, stretch, side } = driver
  const settled = 1 - Math.exp(-seconds / TURN_SECONDS)
  const along = driver.travelledM / stretch.lengthM
  const fade = (driver.isLeaving ? -seconds : seconds) / FADE_SECONDS
  pose.heading += (nearestTurn(pose.heading, stretch.heading, FULL_TURN) - pose.heading) * settled
  driver.offsetM += (laneOffset(stretch, side) - driver.offsetM) * settled
  pose.east =
    MathUtils.lerp(stretch.from[0], stretch.to[0], along) + Math.cos(pose.heading) * driver.offsetM
  pose.south =
    MathUtils.lerp(stretch.from[1], stretch.to[1], along) + Math.sin(pose.heading) * driver.offsetM
  pose.presence = MathUtils.clamp(pose.presence + fade, 0, 1)
  return pose
}

/** How far to the right of the street's middle a lane's own middle is. */
function laneOffset({ street }: Stretch, side: number): number {
  const { oneWay, widthM } = street
  const lanes = Math.max(1, Math.floor(street.lanes / (oneWay ? 1 : 2)))
  const across = (Math.floor(side * lanes) + 0.5) / lanes
  return widthM * (oneWay ? across - 0.5 : across / 2)
}
