// What a touch on the map asks of the camera.
import {
  bearingTo,
  distance,
  dot,
  opposite,
  towardsBearing,
  type PlanePoint,
} from '@/lib/geometry/point'
import type { Site } from '@/lib/plan/site'
import { COVER, WAY_USE } from '@/lib/plan/site-file'
import type { Camera, CameraMove } from '@/lib/protocol/camera'
import { bearing, type MapSpot } from './map-space'

export type Aiming = 'fly' | 'stand' | 'walk'

export const STREET_EYE_M = 1.7
const BOAT_EYE_M = 4
/** A finger covers about this much of a city, so a touch on a roof means the street beside it. */
const FINGER_M = 40
const OVER_THE_BLOCKS = { span: 0.3, pitch: 40 }

/** Up from a street, to look at where it stood. */
export function backUp({ u, v }: MapSpot): CameraMove {
  return { u, v, ...OVER_THE_BLOCKS }
}

/** Without a `site`, the dome alone finds the open place, and the heading stays. */
export function moveTo(spot: MapSpot, how: Aiming, camera: Camera, site?: Site): CameraMove {
  if (how === 'fly') return camera.eye === undefined ? spot : backUp(spot)
  const touched = site?.toMetres(spot)
  const cover = touched && site?.coverAt(touched)
  const sails = how === 'walk' && cover === COVER.water
  const move: CameraMove = {
    ...spot,
    eye: sails ? BOAT_EYE_M : STREET_EYE_M,
    orbit: 0,
    ...(how === 'walk' && { along: sails ? 'river' : 'streets' }),
  }
  if (!site || !touched) return move

  const here = site.toMetres(camera)
  const onward =
    how === 'walk' && distance(here, touched) > 0 ? bearingTo(here, touched) : camera.heading
  const street = sails
    ? undefined
    : (site.nearestWay(touched, WAY_USE.driving, FINGER_M) ??
      site.nearestWay(touched, WAY_USE.walking, FINGER_M))
  if (!street) return { ...move, heading: Math.round(bearing(onward)) }

  // It faces along the street, and not into a wall.
  const ahead: PlanePoint =
    dot(street.along, towardsBearing(onward)) < 0 ? opposite(street.along) : street.along
  const isMoved = cover === COVER.building && site.holds(street.at)
  const { u, v } = isMoved ? site.toMap(street.at) : spot
  const rounded = (share: number): number => Number(share.toFixed(4))
  return {
    ...move,
    u: rounded(u),
    v: rounded(v),
    heading: Math.round(bearing(bearingTo([0, 0], ahead))),
  }
}
