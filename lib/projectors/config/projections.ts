// A viewport's projection, and the points and orientations that it is written with.
import type { SinglePicture } from '@/lib/projectors/rays'
import {
  about,
  fromQuaternion,
  fromYawPitchRoll,
  frustumFault,
  NO_ROTATION,
  ORIGIN,
  PLANE_DISTANCE,
  planeOfFrustum,
  product,
  type FrustumAngles,
} from '@/lib/projectors/room'
import type { FilePlace } from '@/lib/protocol/file-error'
import type { PlaneProjection, Rotation, Triple } from '@/lib/protocol/projectors'
import { ANY_NUMBER, numberFrom, SWITCH, WORDS, type Setting } from './setting'

/** A path as the configuration has it, and where. */
export interface WrittenPath {
  path: string
  place: FilePlace
}

interface MirrorSettings {
  kind: 'mirror'
  tilt: number
  faces: { plane: PlaneProjection; mesh: WrittenPath }[]
}

export interface ProjectionSettings {
  /** SGCT's name for it. */
  type: string
  place: FilePlace
  /** Absent for a type that Kupol does not have. */
  shape?: SinglePicture | MirrorSettings
}

const LENGTH = numberFrom(0.001, 100_000)
const CROP = numberFrom(0, 1)
const DOME_DIAMETER = 14.8

const DEFAULT_PLANE: PlaneProjection = {
  kind: 'plane',
  lowerLeft: [-1, -1, -2],
  upperLeft: [-1, 1, -2],
  upperRight: [1, 1, -2],
}

/** Configuration editors write an empty path for none. */
export function pathIn(parent: Setting, ...keys: string[]): WrittenPath | undefined {
  const field = parent.field(...keys)
  const path = field?.as(WORDS)
  return field && path ? { path, place: field.place } : undefined
}

function pointOf(point: Setting): Triple {
  return [point.need(ANY_NUMBER, 'x'), point.need(ANY_NUMBER, 'y'), point.need(ANY_NUMBER, 'z')]
}

export function pointIn(parent: Setting, key: string): Triple {
  const point = parent.group(key)
  return point ? pointOf(point) : ORIGIN
}

export function orientationIn(parent: Setting): Rotation {
  const given = parent.group('orientation')
  if (!given) return NO_ROTATION
  const value = (...keys: string[]): number => given.get(ANY_NUMBER, ...keys) ?? 0
  if (given.has('w')) {
    const quaternion = fromQuaternion([value('x'), value('y'), value('z'), value('w')])
    return quaternion ?? given.refuse('the quaternion is all zeros')
  }
  // Without a w, the XML's x, y and z are angles about those axes.
  if (given.has('x', 'y', 'z')) {
    return product(about('x', value('x')), about('y', value('y')), about('z', value('z')))
  }
  return fromYawPitchRoll(
    value('yaw', 'heading', 'azimuth'),
    value('pitch', 'elevation'),
    value('roll', 'bank'),
  )
}

function planar(projection: Setting): PlaneProjection {
  const fov = projection.needGroup('fov')
  function side(key: string, both: string): number {
    const whole = fov.get(ANY_NUMBER, both)
    const angle = fov.get(ANY_NUMBER, key) ?? (whole === undefined ? undefined : whole / 2)
    return angle ?? fov.refuse(`"${fov.name}" needs "${key}" or "${both}"`)
  }
  const angles: FrustumAngles = {
    left: -side('left', 'hfov'),
    right: side('right', 'hfov'),
    down: -side('down', 'vfov'),
    up: side('up', 'vfov'),
  }
  const fault = frustumFault(angles)
  if (fault) fov.refuse(fault)
  const distance = projection.get(LENGTH, 'distance') ?? fov.get(LENGTH, 'distance')
  return planeOfFrustum(angles, orientationIn(projection), {
    distance: distance ?? PLANE_DISTANCE,
    offset: pointIn(projection, 'offset'),
  })
}

function byCorners(projection: Setting): PlaneProjection {
  const corners = projection.has('pos')
    ? projection.groups('pos')
    : ['lowerleft', 'upperleft', 'upperright'].map((key) => projection.needGroup(key))
  const [lowerLeft, upperLeft, upperRight, fourth] = corners.map(pointOf)
  if (!lowerLeft || !upperLeft || !upperRight || fourth) {
    projection.refuse('a plane needs three corners: lower left, upper left and upper right')
  }
  return { kind: 'plane', lowerLeft, upperLeft, upperRight }
}

function fisheye(projection: Setting): SinglePicture {
  const given = projection.group('crop')
  const cut = (side: string): number => given?.get(CROP, side) ?? 0
  const crop = { left: cut('left'), right: cut('right'), bottom: cut('bottom'), top: cut('top') }
  if (Math.max(crop.left + crop.right, crop.bottom + crop.top) > 0.999) {
    given?.refuse('the crop leaves nothing of the picture')
  }
  return {
    kind: 'fisheye',
    fov: projection.get(numberFrom(1, 360), 'fov') ?? 180,
    tilt: projection.get(ANY_NUMBER, 'tilt') ?? 0,
    offset: pointIn(projection, 'offset'),
    crop,
    keepsAspect: projection.get(SWITCH, 'keepaspectratio') ?? true,
    diameter: projection.get(LENGTH, 'diameter') ?? DOME_DIAMETER,
  }
}

function cylindrical(projection: Setting): SinglePicture {
  return {
    kind: 'cylindrical',
    rotation: projection.get(ANY_NUMBER, 'rotation') ?? 0,
    heightOffset: projection.get(ANY_NUMBER, 'heightoffset') ?? 0,
  }
}

const CUBE_FACE: FrustumAngles = { left: -45, right: 45, down: -45, up: 45 }
/** In the order that SGCT draws them. */
const MIRROR_FACES = {
  bottom: NO_ROTATION,
  left: about('y', 90),
  right: about('y', -90),
  top: about('x', 90),
}

function mirror(projection: Setting, user: Triple): MirrorSettings {
  const tilt = projection.get(ANY_NUMBER, 'tilt') ?? 0
  const geometry = projection.needGroup('geometry')
  const faces = Object.entries(MIRROR_FACES).map(([face, turn]) => ({
    plane: planeOfFrustum(CUBE_FACE, product(about('x', 45 - tilt), turn), { offset: user }),
    mesh: pathIn(geometry, face) ?? geometry.refuse(`"${geometry.name}" needs "${face}"`),
  }))
  return { kind: 'mirror', tilt, faces }
}

type ProjectionReader = (projection: Setting, user: Triple) => SinglePicture | MirrorSettings

export const TEXTURE_MAPPED = 'TextureMappedProjection'
const READERS: [type: string, read: ProjectionReader, olderKey?: string][] = [
  ['PlanarProjection', planar],
  [TEXTURE_MAPPED, planar],
  ['ProjectionPlane', byCorners, 'viewplane'],
  ['FisheyeProjection', fisheye, 'fisheye'],
  ['EquirectangularProjection', () => ({ kind: 'equirectangular' })],
  ['CylindricalProjection', cylindrical],
  ['SphericalMirrorProjection', mirror],
]

/** JSON has a `projection` with a type, and XML an element that is named after the type. */
export function projectionIn(viewport: Setting, user: Triple): ProjectionSettings {
  const keys = viewport.children.map(({ key }) => key)
  const key = keys.find((each) => /projection$|^(projectionplane|viewplane|fisheye)$/.test(each))
  const projection = key === undefined ? undefined : viewport.group(key)
  if (!projection || (key === 'projection' && projection.children.length === 0)) {
    return { type: 'ProjectionPlane', place: viewport.place, shape: DEFAULT_PLANE }
  }
  const { place } = projection
  const written = key === 'projection' ? projection.need(WORDS, 'type') : projection.name
  const [type = written, read] =
    READERS.find(([name, , older]) =>
      [name.toLowerCase(), older].includes(written.toLowerCase()),
    ) ?? []
  if (!read) projection.skip()
  return { type, place, shape: read?.(projection, user) }
}
