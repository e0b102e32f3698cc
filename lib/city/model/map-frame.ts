import type { Box } from '@/lib/city/geometry/box'
import type { Point } from '@/lib/city/geometry/point'
import type { MapPoint } from '@/lib/protocol/answer'
import { UserError } from '@/lib/protocol/problem'
import { degrees, toRadians } from '@/lib/protocol/units'

/** The rectangle that the mesh stands on and that every raster covers. */
export interface MapFrame {
  latitude: number
  longitude: number
  widthM: number
  heightM: number
}

export const MAP_ASPECT = 4 / 3

const NARROWEST_M = 100
const WIDEST_M = 60_000

const WGS84_RADIUS_M = 6_378_137
const WGS84_ECCENTRICITY_SQUARED = 0.00669438

/** Widens a box of longitudes (x) and latitudes (z) to the map's shape. */
export function frameAround({ minX, minZ, maxX, maxZ }: Box): MapFrame {
  const longitude = (minX + maxX) / 2
  const latitude = (minZ + maxZ) / 2
  const [east, north] = metresPerDegree(latitude)
  const needed = Math.max((maxX - minX) * east, (maxZ - minZ) * north * MAP_ASPECT, NARROWEST_M)
  if (needed > WIDEST_M) {
    const range = (low: number, high: number): string => `${low.toFixed(3)} to ${high.toFixed(3)}`
    throw new UserError(
      `The data needs a map ${Math.round(needed / 1000)} km wide (longitude ${range(minX, maxX)}, ` +
        `latitude ${range(minZ, maxZ)}), and the limit is ${WIDEST_M / 1000} km. ` +
        'Clip it to one city, and remove any stray features far away.',
    )
  }
  // Whole metres on both sides.
  const widthM = Math.ceil(needed / 4 - 0.05) * 4
  return { latitude, longitude, widthM, heightM: (widthM / 4) * 3 }
}

/** Returns the function that turns a longitude and a latitude into a place on the map. */
export function projection(middle: MapFrame): (position: Point) => Point {
  const [east, north] = metresPerDegree(middle.latitude)
  return ([longitude, latitude]) => [
    (longitude - middle.longitude) * east,
    (middle.latitude - latitude) * north,
  ]
}

/** The inverse of `projection`: the longitude and latitude of a point on the map. */
export function positionAt(frame: MapFrame, { u, v }: MapPoint): Point {
  const [east, north] = metresPerDegree(frame.latitude)
  return [
    frame.longitude + ((u - 0.5) * frame.widthM) / east,
    frame.latitude - ((v - 0.5) * frame.heightM) / north,
  ]
}

function metresPerDegree(latitude: number): [east: number, north: number] {
  const angle = toRadians(degrees(latitude))
  const flattening = 1 - WGS84_ECCENTRICITY_SQUARED * Math.sin(angle) ** 2
  const arc = (WGS84_RADIUS_M * toRadians(degrees(1))) / Math.sqrt(flattening)
  return [arc * Math.cos(angle), (arc * (1 - WGS84_ECCENTRICITY_SQUARED)) / flattening]
}
