// Where each point of a viewport looks. u and v run from 0 to 1 from its bottom left, before any warp.
import { mix } from '@/lib/geometry/numbers'
import type {
  Eye,
  Pair,
  Projection,
  ProjectorViewport,
  ProjectorWindow,
  Triple,
} from '@/lib/protocol/projectors'
import { about, added, between, DEGREE, inverse, rotated, towards, unit } from './room'

type FisheyeProjection = Extract<Projection, { kind: 'fisheye' }>

/** A mirror is four pictures, each a plane. */
export type SinglePicture = Exclude<Projection, { kind: 'mirror' }>

export interface ProjectorLens {
  /** A unit vector in room space. It goes on smoothly past the picture's edge. */
  direction(u: number, v: number): Triple
  /** False outside the viewport, and around a fisheye's circle. */
  shows(u: number, v: number): boolean
}

const SIDE_OF: Record<Eye, number> = { left: -1, center: 0, right: 1 }
/** Meshes are in single precision, so a lookup on the edge may be just outside it. */
const SLACK = 1e-6

const isShare = (value: number): boolean => value >= -SLACK && value <= 1 + SLACK
const isInViewport = (u: number, v: number): boolean => isShare(u) && isShare(v)

/** `projection` is the viewport's own, or the plane of one of its mirror's faces. */
export function lensOf(
  { resolution }: ProjectorWindow,
  { size, user, eyeSeparation }: ProjectorViewport,
  projection: SinglePicture,
  eye: Eye = 'center',
): ProjectorLens {
  const shift = (SIDE_OF[eye] * eyeSeparation) / 2
  const lens = (direction: ProjectorLens['direction']): ProjectorLens => ({
    direction,
    shows: isInViewport,
  })
  switch (projection.kind) {
    case 'plane': {
      const { lowerLeft, upperLeft, upperRight } = projection
      const corner = between(added(user, [shift, 0, 0]), lowerLeft)
      const [across, upwards] = [between(upperLeft, upperRight), between(lowerLeft, upperLeft)]
      return lens((u, v) => unit(added(added(corner, across, u), upwards, v)))
    }
    case 'fisheye':
      return fisheyeLens(projection, (resolution[0] * size[0]) / (resolution[1] * size[1]), shift)
    case 'equirectangular':
      return lens((u, v) => towards(45 + 360 * (u - 0.5), 180 * (v - 0.5)))
    case 'cylindrical': {
      const { rotation, heightOffset } = projection
      return lens((u, v) =>
        towards(-45 - rotation + 360 * (u - 0.5), Math.atan(v + heightOffset) / DEGREE),
      )
    }
  }
}

function fisheyeLens(fisheye: FisheyeProjection, aspect: number, shift: number): ProjectorLens {
  const { fov, offset, crop, diameter } = fisheye
  const tilt = about('x', -fisheye.tilt)
  const cropped = (1 - crop.left - crop.right) / (1 - crop.bottom - crop.top)
  const spare = fisheye.keepsAspect ? aspect / cropped : 1
  const fitted = (u: number, v: number): Pair => [
    0.5 + (u - 0.5) * Math.max(1, spare),
    0.5 + (v - 0.5) / Math.min(1, spare),
  ]
  const onCircle = ([u, v]: Pair): Pair => [
    2 * mix(crop.left, 1 - crop.right, u) - 1,
    2 * mix(crop.bottom, 1 - crop.top, v) - 1,
  ]
  const eye: Triple = [offset[0] + shift / (diameter / 2), offset[2], -offset[1]]
  return {
    direction(u, v) {
      const [s, t] = onCircle(fitted(u, v))
      const radius = Math.hypot(s, t)
      const angle = (radius * fov * DEGREE) / 2
      const outwards = Math.sin(angle) / (radius || 1)
      return unit(rotated(tilt, between(eye, [outwards * s, Math.cos(angle), outwards * t])))
    },
    shows(u, v) {
      const point = fitted(u, v)
      const [s, t] = onCircle(point)
      return isInViewport(...point) && s * s + t * t <= 1 + SLACK
    },
  }
}

/** Takes a direction from the room to the scene, which is the audience's and the show's. */
export function inScene({ scene }: Pick<ProjectorWindow, 'scene'>, direction: Triple): Triple {
  return rotated(inverse(scene), direction)
}

/** How far a projection leans the dome by itself, besides the scene's orientation. */
export function ownTilt({ tilt = 0 }: { kind: Projection['kind']; tilt?: number }): number {
  return tilt
}
