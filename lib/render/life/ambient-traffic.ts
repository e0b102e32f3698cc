import { distanceToLine, lineLength } from '@/lib/geometry/line'
import { at } from '@/lib/geometry/lists'
import { mix, smoothstep } from '@/lib/geometry/numbers'
import { moved } from '@/lib/geometry/point'
import type { StreetWay } from '@/lib/protocol/street-map'
import type { CityFrame } from '@/lib/render/city/city-part'
import { hasParking, laneOffset } from '@/lib/render/traffic/lanes'
import type { StandingVehicle } from '@/lib/render/traffic/vehicle-models'
import { headingOf } from '@/lib/render/traffic/vehicles'
import { TravelRoute, type RoutePoint, type RouteSpot, type TravelStream } from './routes/route'
import { lifeRangeM, RouteFinder } from './routes/route-finder'
import { alongside, type Stroke } from './routes/strokes'
import type { Surroundings } from './routes/surroundings'

/** On a shorter street, a car would do little but come and go. */
const SHORTEST_DRIVE_M = 120
/** Over this far, a car comes and goes at the ends of its street. */
const END_FADE_M = 8
const PARKED = { metresASecond: 0, spacingM: 6.2, isEven: true }
const PARKED_SHARE = 0.5
/** From the kerb to the middle of a parked car. */
const KERB_M = 1.1
/** Nobody parks nearer to another road, or to a crossing. */
const JUNCTION_M = 5
const BUS = { share: 0.09, lengthM: 12, color: 0xd9a441 }
const TRAM = { lengthM: 26, color: 0x4a90c2, metresASecond: 8, spacingM: 600 }
const CAR_COLORS = [
  0xe8e8e6, 0xe8e8e6, 0xb4b9c0, 0x8a9099, 0x4a505a, 0x2b2e35, 0x2f4f7f, 0xa8342e, 0x6f93b3,
  0x4d6b5a, 0xcbbd9f,
]

class Lane extends TravelRoute {
  constructor(
    points: readonly RoutePoint[],
    readonly stream: TravelStream,
    readonly use: 'parking' | 'cars' | 'carsAndBuses' | 'trams',
    seed: number,
    isBlocked: (spot: RouteSpot) => boolean,
  ) {
    super(points, seed, isBlocked)
  }
}

/** Made-up vehicles near the eye, so that no street is empty. They depend only on the place, the seed and the time. */
export class AmbientTraffic {
  /** Whether any that move may be in view, now or while the camera stays where it is. */
  isNear = false
  private readonly finder: RouteFinder<Lane>

  constructor(
    private readonly around: Surroundings,
    private readonly seed: number,
  ) {
    this.finder = new RouteFinder(around.streets, around.land, {
      along: (stroke) => this.lanesOf(stroke),
    })
  }

  /** `driving` is from 0 to 1: how far those that move are there at all. */
  inView(frame: CityFrame, driving: number): StandingVehicle[] {
    const { around } = this
    const farthestM = lifeRangeM(frame)
    const found: StandingVehicle[] = []
    this.isNear = false
    for (const [piece] of this.finder.inView(frame)) {
      const { route: lane } = piece
      const isParked = lane.use === 'parking'
      if (!isParked && driving === 0) continue
      this.isNear ||= !isParked
      lane.visit(piece, lane.stream, frame.nowMs / 1000, (alongM, dice) => {
        if (isParked && (dice(1) > PARKED_SHARE || lane.opennessAt(alongM) < 1)) return
        const body = bodyOf(lane, dice)
        const spot = lane.spotAt(alongM, body.lengthM * 0.6)
        const [east, south] = spot.at
        const y = around.heightAt(spot)
        const rangeM = Math.hypot(east - frame.eye.x, y - frame.eye.y, south - frame.eye.z)
        const limitM = farthestM * (isParked ? mix(0.5, 1, dice(2)) : 1)
        const fromEndM = Math.min(alongM, lane.lengthM - alongM)
        if (rangeM > limitM || around.isTaken(spot.at) || (isParked && fromEndM < body.lengthM))
          return

        const underWay = isParked
          ? 1
          : driving * smoothstep(0, END_FADE_M, fromEndM) * lane.opennessAt(alongM)
        const presence = underWay * (lane.use === 'trams' ? 1 : 1 - around.calmAt(spot.at))
        const { deckY } = lane.spotAt(alongM + 2, 1)
        const grade =
          (around.heightAt({ ...spot, deckY, at: moved(spot.at, spot.ahead, 2) }) - y) / 2
        const size = smoothstep(limitM, limitM * 0.85, rangeM)
        const heading = headingOf(...spot.ahead)
        const role = isParked ? 'parked' : 'madeUp'
        found.push({
          ...body,
          east,
          south,
          y,
          grade,
          heading,
          presence,
          size,
          role,
          rangeM,
          glow: 0,
          look: dice(3),
        })
      })
    }
    return found
  }

  private lanesOf({ ways, points }: Stroke): Lane[] {
    const { around, seed } = this
    const { kind, traffic } = at(ways, 0)
    const isIndoors = (spot: RouteSpot): boolean => around.isIndoors(spot.at, around.heightAt(spot))
    const isLong = lineLength(points.map((point) => point.at)) > SHORTEST_DRIVE_M
    if (kind === 'tram' && isLong) return [new Lane(points, TRAM, 'trams', seed, isIndoors)]
    if (!traffic || kind === 'service') return []

    const lanesOf = (way: StreetWay): Parameters<typeof laneOffset>[0] => ({
      ...traffic,
      ...way.traffic,
      widthM: way.widthM,
    })
    const isNoParking = (spot: RouteSpot): boolean => {
      const near = around.streets.wayIndex
        .near([spot.at])
        .filter(
          (way) =>
            !['sidewalk', 'path'].includes(way.kind) &&
            distanceToLine(way.line, spot.at) <
              way.widthM / 2 + (ways.includes(way) ? 0 : JUNCTION_M),
        )
      const mayPark = (way: StreetWay): boolean => ways.includes(way) && hasParking(lanesOf(way))
      return (
        spot.deckY !== undefined || near.length === 0 || !near.every(mayPark) || isIndoors(spot)
      )
    }
    const isMain = kind !== 'street'
    const stream = {
      metresASecond: (Math.min(traffic.speedKmh, 70) / 3.6) * 0.7,
      spacingM: isMain ? 60 : 130,
    }
    return (traffic.oneWay ? [points] : [points, points.toReversed()]).flatMap((line) => {
      const kerb = alongside(line, ({ widthM }) => widthM / 2 - KERB_M)
      const lane = alongside(line, (way) => laneOffset(lanesOf(way), 0.99))
      return [
        ...(ways.map(lanesOf).some(hasParking)
          ? [new Lane(kerb, PARKED, 'parking', seed, isNoParking)]
          : []),
        ...(isLong
          ? [new Lane(lane, stream, isMain ? 'carsAndBuses' : 'cars', seed, isIndoors)]
          : []),
      ]
    })
  }
}

function bodyOf({ use }: Lane, dice: (cast: number) => number): { lengthM: number; color: number } {
  if (use === 'trams') return TRAM
  if (use === 'carsAndBuses' && dice(4) < BUS.share) return BUS
  return {
    lengthM: mix(4, 4.8, dice(5)),
    color: at(CAR_COLORS, Math.floor(dice(6) * CAR_COLORS.length)),
  }
}
