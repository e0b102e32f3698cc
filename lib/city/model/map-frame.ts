import { describeBox } from '@/lib/city/wording'
import { boxAround, middleOf, type BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import type { MapPoint } from '@/lib/protocol/answer'
import type { MapFrame } from '@/lib/protocol/city'
import { UserError } from '@/lib/protocol/problem'
import { degrees, toRadians } from '@/lib/protocol/units'

export type { MapFrame }

export const MAP_ASPECT = 4 / 3

export const NARROWEST_M = 100
export const WIDEST_M = 60_000

const WGS84_RADIUS_M = 6_378_137
const WGS84_ECCENTRICITY_SQUARED = 0.00669438

/** Widens a box of longitudes (x) and latitudes (z) to the map's shape. */
export function frameAround(box: BoundingBox): MapFrame {
  const [longitude, latitude] = middleOf(box)
  const needed = widthFor(box)
  if (!fitsOnMap(box)) {
    throw new UserError(
      `The data needs a map ${Math.round(needed / 1000)} km wide (${describeBox(box)}), and the ` +
        `limit is ${WIDEST_M / 1000} km. Choose a district with --bbox, or with --centre and --width.`,
      { needs: 'bbox' },
    )
  }
  // Whole metres on both sides.
  const widthM = Math.ceil(needed / 4 - 0.05) * 4
  return { latitude, longitude, widthM, heightM: (widthM / 4) * 3 }
}

export function fitsOnMap(box: BoundingBox): boolean {
  return widthFor(box) <= WIDEST_M + 1
}

function widthFor(box: BoundingBox): number {
  const [east, north] = sizeInMetres(box)
  return Math.max(east, north * MAP_ASPECT, NARROWEST_M)
}

export function sizeInMetres(box: BoundingBox): [east: number, north: number] {
  const [east, north] = metresPerDegree(middleOf(box)[1])
  return [(box.maxX - box.minX) * east, (box.maxZ - box.minZ) * north]
}

/** The longitudes and latitudes that a map covers. */
export function boxOfFrame(frame: MapFrame, marginM = 0): BoundingBox {
  const [u, v] = [marginM / frame.widthM, marginM / frame.heightM]
  return boxAround([positionAt(frame, { u: -u, v: -v }), positionAt(frame, { u: 1 + u, v: 1 + v })])
}

/** The map in its own metres. */
export function edgesOf({ widthM, heightM }: MapFrame): BoundingBox {
  return { minX: -widthM / 2, minZ: -heightM / 2, maxX: widthM / 2, maxZ: heightM / 2 }
}

/** Returns the function that turns a longitude and a latitude into a place on the map. */
export function projection(middle: MapFrame): (position: PlanePoint) => PlanePoint {
  const [east, north] = metresPerDegree(middle.latitude)
  return ([longitude, latitude]) => [
    (longitude - middle.longitude) * east,
    (middle.latitude - latitude) * north,
  ]
}

/** The inverse of `projection`: the longitude and latitude of a point on the map. */
export function positionAt(frame: MapFrame, { u, v }: MapPoint): PlanePoint {
  const [east, north] = metresPerDegree(frame.latitude)
  return [
    frame.longitude + ((u - 0.5) * frame.widthM) / east,
    frame.latitude - ((v - 0.5) * frame.heightM) / north,
  ]
}

export function metresPerDegree(latitude: number): [east: number, north: number] {
  const angle = toRadians(degrees(latitude))
  const flattening = 1 - WGS84_ECCENTRICITY_SQUARED * Math.sin(angle) ** 2
  const arc = (WGS84_RADIUS_M * toRadians(degrees(1))) / Math.sqrt(flattening)
  return [arc * Math.cos(angle), (arc * (1 - WGS84_ECCENTRICITY_SQUARED)) / flattening]
}
