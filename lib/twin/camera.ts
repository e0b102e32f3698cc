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

/** A move keeps the fields that it does not name, except those that it makes meaningless. */
export function movedCamera(camera: Camera, move: Partial<Camera>): Camera {
  const names = (...fields: (keyof Camera)[]): boolean =>
    fields.some((field) => move[field] !== undefined)
  const moved = { ...camera, ...move }
  const forget = (...fields: OptionalField[]): void => {
    for (const field of fields) if (!names(field)) delete moved[field]
  }

  forget('seconds', 'from', 'via')
  if (names('span')) forget('distance')
  if (names('u', 'v')) forget('along', 'standOff', 'lookUp')
  // A bare point is one to look at: a program that knows nothing of `eye` must not be left in a street.
  if (names('u', 'v') && !names('along', 'standOff', 'lookUp')) forget('eye')
  if (names('span', 'distance', 'pitch')) forget('dome', 'eye', 'along', 'standOff', 'lookUp')
  // On the ground it stays, since it decides whether the camera may stand on water.
  if (moved.eye === undefined) forget('along')
  return moved
}

type OptionalField = Exclude<keyof Camera, 'u' | 'v' | 'span' | 'heading' | 'pitch' | 'orbit'>
