interface RoadLanes {
  /** From kerb to kerb. */
  widthM: number
  /** Of both directions together. */
  lanes: number
  oneWay: boolean
  speedKmh: number
}

const FASTEST_PARKING_KMH = 60

const lanesEachWay = ({ lanes, oneWay }: RoadLanes): number =>
  Math.max(1, Math.floor(lanes / (oneWay ? 1 : 2)))

/** Cars park in the lane by the kerb, where that leaves one to drive in. */
export const hasParking = (road: RoadLanes): boolean =>
  lanesEachWay(road) > 1 && road.speedKmh <= FASTEST_PARKING_KMH

/**
 * How far to the right of a road's middle a lane's own middle is. `side` picks the lane, from 0 for
 * the innermost to just under 1 for the last that is not parked in.
 */
export function laneOffset(road: RoadLanes, side: number): number {
  const lanes = lanesEachWay(road)
  const across = (Math.floor(side * (lanes - Number(hasParking(road)))) + 0.5) / lanes
  return road.widthM * (road.oneWay ? across - 0.5 : across / 2)
}
