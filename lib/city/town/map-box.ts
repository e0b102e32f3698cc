import type { Position } from 'geojson'
import { DEGREE, type Point } from './geometry/point'
import type { Ring } from './geometry/ring'

const HALF_WIDTH_M = 1200
const HALF_HEIGHT_M = 900

/** Open sea in the Skagerrak, so the town covers no real place. */
const MIDDLE = { latitude: 58.6, longitude: 10.4 }
const METRES_PER_DEGREE = 111_320
const DECIMALS = 1e8

export const MAP_BOX: Ring = [
  [-HALF_WIDTH_M, -HALF_HEIGHT_M],
  [HALF_WIDTH_M, -HALF_HEIGHT_M],
  [HALF_WIDTH_M, HALF_HEIGHT_M],
  [-HALF_WIDTH_M, HALF_HEIGHT_M],
]

/** Metres to the nearest edge of the map; negative outside it. */
export function marginOf([x, y]: Point): number {
  return Math.min(HALF_WIDTH_M - Math.abs(x), HALF_HEIGHT_M - Math.abs(y))
}

export function toPosition([x, y]: Point): Position {
  const longitude = MIDDLE.longitude + x / METRES_PER_DEGREE / Math.cos(MIDDLE.latitude * DEGREE)
  const latitude = MIDDLE.latitude + y / METRES_PER_DEGREE
  return [longitude, latitude].map((degrees) => Math.round(degrees * DECIMALS) / DECIMALS)
}
