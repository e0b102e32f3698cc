import { Box2, Vector2, Vector3 } from 'three'
import { toRadians, type Degrees } from '@/lib/protocol/units'
import type { Surround } from './surround'

export interface Dome {
  fov: Degrees
  /** How far the dome leans forward, which lowers its front rim. */
  tilt: Degrees
}

const RIGHT = new Vector3(1, 0, 0)

const SAFE_AREA = new Box2(new Vector2(-50, 10), new Vector2(50, 60))

export function domeSurround(dome: Dome, pixels: Vector2): Surround {
  return {
    safeArea: SAFE_AREA,
    pixelsPerRadian: pixels.y / toRadians(dome.fov),
    toPicture: (direction) => toMaster(direction, dome),
  }
}

export function toMaster(direction: Vector3, { fov, tilt }: Dome): Vector2 {
  const { x, y, z } = direction.clone().applyAxisAngle(RIGHT, toRadians(tilt))
  const fromPole = Math.atan2(Math.hypot(x, z), y)
  return new Vector2(x, z).setLength(fromPole / (toRadians(fov) / 2))
}
