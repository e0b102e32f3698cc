import { boxAround, type BoundingBox } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { clamp, firstNotBelow, hashPlace, mix } from '@/lib/geometry/numbers'
import {
  between,
  direction,
  distance,
  moved,
  quarterTurn,
  type PlanePoint,
} from '@/lib/geometry/point'
import { scramble } from '@/lib/render/city/noise'

/** How finely a route is searched for what blocks it. */
const STATION_M = 1.5
const PIECE_M = 30

export interface RoutePoint {
  at: PlanePoint
  /** Only on a bridge. */
  deckY?: number | undefined
}

export interface RouteSpot extends RoutePoint {
  ahead: PlanePoint
}

/** Travellers who keep their distance, since all have one speed. It is negative against the route. */
export interface TravelStream {
  metresASecond: number
  spacingM: number
  /** The gaps between them are all the same. */
  isEven?: boolean
}

/** A short part of a route, by which those near a place are found. */
export interface RoutePiece<Kind extends TravelRoute> {
  route: Kind
  fromM: number
  toM: number
  box: BoundingBox
}

/** A line that people or cars follow for ever. Where they are on it depends only on the time. */
export class TravelRoute {
  readonly lengthM: number
  private readonly marksM: number[]
  private readonly seed: number
  private readonly openings = new Map<number, number>()

  /** It is a loop if it ends where it starts. */
  constructor(
    private readonly points: readonly RoutePoint[],
    seed: number,
    private readonly isBlocked: (spot: RouteSpot) => boolean = () => false,
  ) {
    let lengthM = 0
    this.marksM = points.map(
      ({ at }, index) => (lengthM += distance(at, points[index - 1]?.at ?? at)),
    )
    this.lengthM = lengthM
    this.seed = hashPlace(points[0]?.at ?? [0, 0], seed + Math.round(lengthM)) * 2 ** 32
  }

  get pieces(): RoutePiece<this>[] {
    const count = Math.ceil(this.lengthM / PIECE_M)
    return times(count, (piece) => {
      const [fromM, toM] = [(piece * this.lengthM) / count, ((piece + 1) * this.lengthM) / count]
      const box = boxAround([this.pointAt((fromM + toM) / 2).at], (toM - fromM) / 2)
      return { route: this, fromM, toM, box }
    })
  }

  /**
   * Visits the travellers of a stream that are on a piece. Each has a `dice` of its own, which
   * gives the same number from 0 to 1 for the same throw.
   */
  visit(
    { fromM, toM }: RoutePiece<TravelRoute>,
    { metresASecond, spacingM, isEven }: TravelStream,
    seconds: number,
    visitor: (alongM: number, dice: (cast: number) => number) => void,
  ): void {
    const count = Math.max(1, Math.round(this.lengthM / spacingM))
    const stepM = this.isLoop ? this.lengthM / count : spacingM
    const seed = this.seed + Math.round(metresASecond * 100) * 1_000_003
    const travelledM = metresASecond * seconds + scramble(seed) * stepM
    for (
      let slot = Math.floor((fromM - travelledM) / stepM);
      slot * stepM + travelledM < toM;
      slot++
    ) {
      const traveller = this.isLoop ? ((slot % count) + count) % count : slot
      const own = scramble(seed + traveller + 1) * 2 ** 32
      const alongM = (slot + (isEven ? 0 : scramble(own) * 0.7)) * stepM + travelledM
      if (alongM >= fromM && alongM < toM) visitor(alongM, (cast) => scramble(own + cast))
    }
  }

  /** Corners are rounded over `roundingM` before and after them. */
  spotAt(alongM: number, roundingM: number): RouteSpot {
    const [behind, before] = [this.pointAt(alongM - roundingM), this.pointAt(alongM + roundingM)]
    const { at, deckY } = this.pointAt(alongM)
    const rounded = between(at, between(behind.at, before.at, 0.5), 0.7)
    return { at: rounded, deckY, ahead: direction(behind.at, before.at) }
  }

  /** 1 in the open, falling to 0 before whatever blocks the route. */
  opennessAt(alongM: number): number {
    const station = Math.floor(alongM / STATION_M)
    const around = (middle: number): number =>
      Math.min(this.openingAt(middle - 1), this.openingAt(middle), this.openingAt(middle + 1))
    return mix(around(station), around(station + 1), alongM / STATION_M - station)
  }

  private get isLoop(): boolean {
    return this.points[0] === this.points.at(-1)
  }

  private openingAt(station: number): number {
    let opening = this.openings.get(station)
    if (opening === undefined) {
      opening = this.isBlocked(this.spotAt(station * STATION_M, 1)) ? 0 : 1
      this.openings.set(station, opening)
    }
    return opening
  }

  private pointAt(alongM: number): RoutePoint {
    const { points, marksM, lengthM } = this
    const markM = this.isLoop ? (alongM + lengthM) % lengthM : clamp(alongM, 0, lengthM)
    const next = Math.max(1, firstNotBelow(marksM, markM))
    const [from, to] = [points[next - 1], points[next]]
    if (!from || !to) throw new Error('A route needs two points')
    const share = (markM - (marksM[next - 1] ?? 0)) / (distance(from.at, to.at) || 1)
    const isOnDeck = from.deckY !== undefined && to.deckY !== undefined
    const deckY = isOnDeck ? mix(from.deckY ?? 0, to.deckY ?? 0, share) : undefined
    return { at: between(from.at, to.at, share), deckY }
  }
}

/** So far to the right of a spot. */
export function beside({ at, ahead }: RouteSpot, rightM: number): PlanePoint {
  return moved(at, quarterTurn(ahead), rightM)
}
