import type { Position } from 'geojson'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Ring } from '@/lib/geometry/polygon'

const HALF_WIDTH_M = 1200
const HALF_HEIGHT_M = 900

/** The plan is cut on a coarse grid, because so many of its edges nearly coincide. */
export const PLAN_GRID_M = 1 / 64

/** Open sea in the Skagerrak, so the town covers no real place. */
const MIDDLE = { latitude: 58.6, longitude: 10.4 }
/** On the WGS 84 ellipsoid, at that latitude. */
const METRES_PER_DEGREE = { east: 58_140.5, north: 111_388.2 }
const DECIMALS = 1e8

export const MAP_BOX: Ring = [
  [-HALF_WIDTH_M, -HALF_HEIGHT_M],
  [HALF_WIDTH_M, -HALF_HEIGHT_M],
  [HALF_WIDTH_M, HALF_HEIGHT_M],
  [-HALF_WIDTH_M, HALF_HEIGHT_M],
]

/** Metres to the nearest edge of the map; negative outside it. */
export function marginOf([x, y]: PlanePoint): number {
  return Math.min(HALF_WIDTH_M - Math.abs(x), HALF_HEIGHT_M - Math.abs(y))
}

export function toPosition([x, y]: PlanePoint): Position {
  const longitude = MIDDLE.longitude + x / METRES_PER_DEGREE.east
  const latitude = MIDDLE.latitude + y / METRES_PER_DEGREE.north
  return [longitude, latitude].map((degrees) => Math.round(degrees * DECIMALS) / DECIMALS)
}

export function fromPosition([longitude, latitude]: PlanePoint): PlanePoint {
  return [
    (longitude - MIDDLE.longitude) * METRES_PER_DEGREE.east,
    (latitude - MIDDLE.latitude) * METRES_PER_DEGREE.north,
  ]
}
