import { MathUtils, type Camera } from 'three'
import { mix } from '@/lib/geometry/numbers'
import { moved, towardsBearing, type PlanePoint } from '@/lib/geometry/point'

/** Where a view's camera is at one instant, and how it is turned. It has no way to roll. */
export interface Stance {
  x: number
  y: number
  z: number
  /** The compass direction, in degrees. It may be past 360. */
  heading: number
  /** How many degrees the view is turned down. On a dome, that is the altitude of the horizon. */
  pitch: number
  /** 0 for a camera in the air that looks at a point, and 1 for one that stands or travels. */
  standing: number
  /** How far ahead the ground that it looks at is. */
  reachM: number
}

/** How far ahead a camera looks that has nothing in particular before it. */
export const STREET_REACH_M = 60

export function stanceOf(valueOf: (field: keyof Stance) => number): Stance {
  return {
    x: valueOf('x'),
    y: valueOf('y'),
    z: valueOf('z'),
    heading: valueOf('heading'),
    pitch: valueOf('pitch'),
    standing: valueOf('standing'),
    reachM: valueOf('reachM'),
  }
}

export function mixStances(from: Stance, to: Stance, share: number): Stance {
  return stanceOf((field) => mix(from[field], to[field], share))
}

export const placeOf = ({ x, z }: Pick<Stance, 'x' | 'z'>): PlanePoint => [x, z]

/** The place on the ground that it looks at. */
export function focusOf(stance: Stance): PlanePoint {
  return moved(placeOf(stance), towardsBearing(stance.heading), stance.reachM)
}

export function metresBetween(a: Record<'x' | 'y' | 'z', number>, b: typeof a): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2)
}

export function degreesBetween(a: Stance, b: Stance): number {
  return Math.sqrt((a.heading - b.heading) ** 2 + (a.pitch - b.pitch) ** 2)
}

/** `lensPitch` is how many degrees the lens points up. */
export function takeStance(camera: Camera, { x, y, z, heading }: Stance, lensPitch: number): void {
  camera.position.set(x, y, z)
  camera.rotation.set(MathUtils.degToRad(lensPitch), -MathUtils.degToRad(heading), 0, 'YXZ')
}

/** How many degrees more a camera looks down for standing high, where the city is below it. */
export function downwardGaze(eyeM: number): number {
  return Math.min(50, 10 * Math.log2(Math.max(1, eyeM / 6)))
}
