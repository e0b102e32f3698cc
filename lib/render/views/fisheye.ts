import { Vector2, Vector3 } from 'three'
import { toRadians, type Degrees } from '@/lib/protocol/units'

export interface Dome {
  fov: Degrees
  /** How far the dome leans forward, which lowers its front rim. */
  tilt: Degrees
}

const RIGHT = new Vector3(1, 0, 0)

/**
 * Where a direction lies on the master, from -1 to 1 with y up. The direction is the audience's:
 * x to their right, y up, and the front along -z.
 */
export function toMaster(direction: Vector3, { fov, tilt }: Dome): Vector2 {
  const { x, y, z } = direction.clone().applyAxisAngle(RIGHT, toRadians(tilt))
  const fromPole = Math.atan2(Math.hypot(x, z), y)
  return new Vector2(x, z).setLength(fromPole / (toRadians(fov) / 2))
}
