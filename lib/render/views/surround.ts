import { MathUtils, Vector3, type Box2, type Vector2 } from 'three'

/** A screen around the audience, in a picture of so many pixels. */
export interface Surround {
  /** Where every seat can read without craning: azimuth from the front, and altitude, in degrees. */
  safeArea: Box2
  pixelsPerRadian: number
  /**
   * Where a direction lies in the picture, from -1 to 1 with y up. The direction is the audience's:
   * x to their right, y up, and the front along -z.
   */
  toPicture(direction: Vector3): Vector2
}

/** Both in degrees: to the right of the front, and above the horizon. */
export function directionAt(azimuth: number, altitude: number): Vector3 {
  const { degToRad } = MathUtils
  return new Vector3().setFromSphericalCoords(1, degToRad(90 - altitude), degToRad(180 - azimuth))
}
