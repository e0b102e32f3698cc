// Where street lamps stand: where the data has them, and else in rows along the lit ways.
import { boxAround, boxHolds } from '@/lib/geometry/box'
import { evenStations, nearestStation, valueAlong } from '@/lib/geometry/line'
import { sortedBy } from '@/lib/geometry/lists'
import {
  direction,
  distance,
  dot,
  minus,
  moved,
  opposite,
  plus,
  quarterTurn,
  type PlanePoint,
} from '@/lib/geometry/point'
import { LAMP_SPACING_M, type StreetWay } from '@/lib/protocol/street-map'
import type { StreetMap } from './street-map'
import { RecentResults } from './triangle-list'

export interface StreetLamp {
  foot: PlanePoint
  /** Where its light hangs. It is over the foot of a lantern, and over the road from a mast. */
  head: PlanePoint
  heightM: number
  /** The y of the deck that it stands on. */
  deckY?: number
}

const BEHIND_KERB_M = 0.5
const LANTERN_M = 4.2
/** A mapped lamp this near a kerb lights that road. */
const ROADSIDE_M = 4
/** No lamp is assumed this near a mapped one. */
const MAPPED_M = LAMP_SPACING_M * 0.6
/** A narrower road has lanterns. */
const NARROWEST_FOR_MASTS_M = 5.6

/** Finds the lamps in a square. A lamp that was in the last square is the same object again. */
export class LampFinder {
  private readonly mapped = new RecentResults((place: PlanePoint) => mappedLamp(place, this.map))
  private readonly assumed = new RecentResults((way: StreetWay) => assumedLamps(way, this.map))

  constructor(private readonly map: StreetMap) {}

  within(corners: readonly PlanePoint[]): StreetLamp[] {
    const box = boxAround(corners)
    return [
      ...this.mapped.of(this.map.lampIndex.near(corners)),
      ...this.assumed.of(this.map.wayIndex.near(corners)),
    ]
      .flat()
      .filter(({ foot }) => boxHolds(box, foot))
  }
}

/** Empty if it would stand in the traffic wherever it is put. */
function mappedLamp(place: PlanePoint, map: StreetMap): StreetLamp[] {
  const roads = map.wayIndex.near([place]).filter(({ traffic }) => traffic)
  const [road] = sortedBy(roads, (way) => pastKerb(way, place))
  if (!road || pastKerb(road, place) > ROADSIDE_M)
    return [{ foot: place, head: place, heightM: LANTERN_M }]

  const { point, forward } = nearestStation(road.line, place)
  const side = quarterTurn(forward)
  const outwards = dot(minus(place, point), side) < 0 ? opposite(side) : side
  const reachM = Math.max(distance(point, place), road.widthM / 2 + BEHIND_KERB_M)
  return lampBeside(road, point, moved(point, outwards, reachM), map)
}

/** On alternate sides, at the stations where the lights layer has its pools. */
function assumedLamps(way: StreetWay, map: StreetMap): StreetLamp[] {
  if (!way.isLit || !(way.traffic || way.kind === 'pedestrian' || way.kind === 'path')) return []
  const reachM = way.widthM / 2 + (way.traffic ? BEHIND_KERB_M : 0)
  return evenStations(way.line, LAMP_SPACING_M).flatMap(({ point, forward, length }, index) => {
    const foot = moved(point, quarterTurn(forward), index % 2 === 0 ? reachM : -reachM)
    const around = [-MAPPED_M, MAPPED_M].map((reach) => plus(foot, [reach, reach]))
    if (length < LAMP_SPACING_M / 2 || map.lampIndex.near(around).length > 0) return []
    return lampBeside(way, point, foot, map)
  })
}

function lampBeside(
  way: StreetWay,
  middle: PlanePoint,
  foot: PlanePoint,
  { wayIndex }: StreetMap,
): StreetLamp[] {
  const isInTheWay = (other: StreetWay): boolean =>
    (!!other.traffic || other.kind === 'tram' || other.kind === 'rail') &&
    !other.heights === !way.heights &&
    pastKerb(other, foot) < BEHIND_KERB_M / 2
  if (wayIndex.near([foot]).some(isInTheWay)) return []

  const deckY = way.heights && valueAlong(way.line, way.heights, middle)
  if (!way.traffic || way.widthM < NARROWEST_FOR_MASTS_M || way.surface === 'cobbles')
    return [{ foot, head: foot, heightM: LANTERN_M, deckY }]
  const heightM = way.widthM < 10 ? 7 : 9
  return [{ foot, head: moved(foot, direction(foot, middle), heightM / 4), heightM, deckY }]
}

function pastKerb({ line, widthM }: StreetWay, place: PlanePoint): number {
  return distance(nearestStation(line, place).point, place) - widthM / 2
}
