import type { Camera } from '@/lib/protocol/camera'
import { degrees, mapShare } from '@/lib/protocol/units'

export const INITIAL_CAMERA: Camera = {
  u: mapShare(0.5),
  v: mapShare(0.5),
  span: 0.62,
  heading: degrees(20),
  pitch: degrees(30),
  orbit: 0,
}

export function movedCamera(camera: Camera, move: Partial<Camera>): Camera {
  const moved = { ...camera, ...move }
  if (move.seconds === undefined) delete moved.seconds
  if (move.span !== undefined && move.distance === undefined) delete moved.distance
  if (move.eye === undefined && (move.span ?? move.distance ?? move.pitch) !== undefined) {
    delete moved.eye
    delete moved.lookUp
  }
  return moved
}
