// SGCT's room: x to the right, y up and the front along -z. Angles are in degrees.
import type { PlaneProjection, Rotation, Triple } from '@/lib/protocol/projectors'

export const DEGREE = Math.PI / 180
export const ORIGIN: Triple = [0, 0, 0]
export const NO_ROTATION: Rotation = [0, 0, 0, 1]
/** SGCT's default, in metres. */
export const PLANE_DISTANCE = 10

export const added = (a: Triple, b: Triple, times = 1): Triple => [
  a[0] + b[0] * times,
  a[1] + b[1] * times,
  a[2] + b[2] * times,
]
export const between = (from: Triple, to: Triple): Triple => added(to, from, -1)
const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
const cross = (a: Triple, b: Triple): Triple => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
]
export const unit = (a: Triple): Triple => added(ORIGIN, a, 1 / (Math.sqrt(dot(a, a)) || 1))

export function about(axis: 'x' | 'y' | 'z', angle: number): Rotation {
  const half = (angle * DEGREE) / 2
  const along = (name: string): number => (name === axis ? Math.sin(half) : 0)
  return [along('x'), along('y'), along('z'), Math.cos(half)]
}

/** As matrices multiply: the last is applied first. */
export function product(...rotations: Rotation[]): Rotation {
  return rotations.reduce(([ax, ay, az, aw], [bx, by, bz, bw]) => [
    aw * bx + ax * bw + ay * bz - az * by,
    aw * by - ax * bz + ay * bw + az * bx,
    aw * bz + ax * by - ay * bx + az * bw,
    aw * bw - ax * bx - ay * by - az * bz,
  ])
}

export function fromYawPitchRoll(yaw: number, pitch: number, roll: number): Rotation {
  return product(about('y', -yaw), about('x', pitch), about('z', -roll))
}

/** Files round their quaternions. One without a length is no rotation at all. */
export function fromQuaternion([x, y, z, w]: Rotation): Rotation | undefined {
  const length = Math.hypot(x, y, z, w)
  return length > 1e-6 ? [x / length, y / length, z / length, w / length] : undefined
}

export const inverse = ([x, y, z, w]: Rotation): Rotation => [-x, -y, -z, w]

export function rotated([x, y, z, w]: Rotation, point: Triple): Triple {
  const turn = cross([x, y, z], point)
  return added(added(point, turn, 2 * w), cross([x, y, z], turn), 2)
}

/** Azimuth is to the right of the front. */
export function towards(azimuth: number, altitude: number): Triple {
  const level = Math.cos(altitude * DEGREE)
  const angle = azimuth * DEGREE
  return [level * Math.sin(angle), Math.sin(altitude * DEGREE), -level * Math.cos(angle)]
}

export function anglesOf([x, y, z]: Triple): { azimuth: number; altitude: number } {
  return { azimuth: Math.atan2(x, -z) / DEGREE, altitude: Math.atan2(y, Math.hypot(x, z)) / DEGREE }
}

/** Signed, so `left` and `down` are negative in a frustum that holds its own axis. */
export interface FrustumAngles {
  left: number
  right: number
  down: number
  up: number
}

/** Says what is wrong with the angles, if anything is. */
export function frustumFault({ left, right, down, up }: FrustumAngles): string | undefined {
  if ([left, right, down, up].some((angle) => Math.abs(angle) >= 90)) {
    return 'each side of a frustum must be under 90° from its axis'
  }
  if (left === right || down === up) return 'the frustum has no width or no height'
}

export function planeOfFrustum(
  { left, right, down, up }: FrustumAngles,
  orientation: Rotation,
  { distance = PLANE_DISTANCE, offset = ORIGIN } = {},
): PlaneProjection {
  const corner = (across: number, upwards: number): Triple => {
    const ahead: Triple = [Math.tan(across * DEGREE), Math.tan(upwards * DEGREE), -1]
    return added(offset, rotated(orientation, ahead), distance)
  }
  return {
    kind: 'plane',
    lowerLeft: corner(left, down),
    upperLeft: corner(left, up),
    upperRight: corner(right, up),
  }
}

/** False if the corners are in a line, or if the eye sees the plane edge on. */
export function isSeenFrom(eye: Triple, plane: PlaneProjection): boolean {
  const { lowerLeft, upperLeft, upperRight } = plane
  const normal = cross(unit(between(upperLeft, upperRight)), unit(between(lowerLeft, upperLeft)))
  return Math.abs(dot(normal, between(eye, lowerLeft))) > 1e-6
}
