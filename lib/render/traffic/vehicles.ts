/** One vehicle at one instant, in the map's metres. */
export interface VehiclePose {
  east: number
  south: number
  /** Radians, by the compass. */
  heading: number
  lengthM: number
  /** As 0xRRGGBB. */
  color: number
  /** From 0 to 1, as it comes and goes. */
  presence: number
}

export interface VehicleMotion {
  posesAt(nowMs: number): readonly VehiclePose[]
  isMoving(nowMs: number): boolean
}

export const FULL_TURN = 2 * Math.PI

export const headingOf = (east: number, south: number): number => Math.atan2(east, -south)
