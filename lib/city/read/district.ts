import { boxOfFrame, MAP_ASPECT } from '@/lib/city/model/map-frame'
import type { BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'

export const USUAL_WIDTH_M = 3000

export interface DistrictOptions {
  bbox?: BoundingBox
  /** A longitude and a latitude. */
  centre?: PlanePoint
  /** In metres. */
  width?: number
}

export function districtOf({
  bbox,
  centre,
  width = USUAL_WIDTH_M,
}: DistrictOptions): BoundingBox | undefined {
  if (bbox || !centre) return bbox
  const [longitude, latitude] = centre
  return boxOfFrame({ longitude, latitude, widthM: width, heightM: width / MAP_ASPECT })
}
