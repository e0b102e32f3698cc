import { Euler, MathUtils, Vector3 } from 'three'
import { times } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import type { CityManifest } from '@/lib/protocol/city'
import type { Airspace } from '@/lib/render/city/airspace'
import type { Land } from '@/lib/render/terrain/land'
import type { CameraPose, Flight } from '@/lib/twin/flight'
import type { Stance } from './stance'

/** What a camera flies over. */
export interface CameraSite {
  manifest: Pick<CityManifest, 'widthM' | 'heightM'>
  airspace: Pick<Airspace, 'lowestAt'>
  land: Land
}

/** A pose, and how fast its point moves in `u` and `v` a second. */
interface MovingPose extends CameraPose {
  velocity: PlanePoint
}

export function movingPose(flight: Flight, nowMs: number): MovingPose {
  const [pose, soon] = [flight.at(nowMs), flight.at(nowMs + 1)]
  return { ...pose, velocity: [(soon.u - pose.u) * 1000, (soon.v - pose.v) * 1000] }
}

const { degToRad } = MathUtils
const EYE_HEIGHT_M = 2

/** A moving camera follows the mean of the ground that it passes in this time before and after. */
const GLIDE_SECONDS = 1.1
const GLIDE = times(25, (tap) => {
  const share = (tap - 12) / 13
  return { seconds: share * GLIDE_SECONDS, weight: (1 + Math.cos(share * Math.PI)) / 26 }
})
const AT_REST = [{ seconds: 0, weight: 1 }]

/**
 * Puts a camera where the pose says, looking at its point on the ground. It rises over roofs, and
 * over hills that would hide that point.
 */
export function placeCamera(pose: MovingPose, site: CameraSite): Stance {
  const { manifest, airspace, land } = site
  const pointAt = (seconds: number): PlanePoint => [
    (pose.u + pose.velocity[0] * seconds - 0.5) * manifest.widthM,
    (pose.v + pose.velocity[1] * seconds - 0.5) * manifest.heightM,
  ]
  const rotation = new Euler(-degToRad(pose.pitch), -degToRad(pose.heading), 0, 'YXZ')
  const position = new Vector3(0, 0, pose.distance).applyEuler(rotation)
  const reachM = pose.distance * Math.cos(degToRad(pose.pitch))

  let pointY = 0
  if (!land.isFlat) {
    const taps = pose.velocity.some(Boolean) ? GLIDE : AT_REST
    const mean = (valueAt: (point: PlanePoint) => number): number =>
      sum(taps.map(({ seconds, weight }) => valueAt(pointAt(seconds)) * weight))
    pointY = mean((point) => land.heightAt(...point))
    const overPoint = mean((point) => {
      const riseM = riseToSee(point, pose.heading + 180, reachM, land)
      return softMax(position.y, riseM, riseM * 0.5)
    })
    position.y = pointY + overPoint
  }

  const [x, z] = pointAt(0)
  position.x += x
  position.z += z
  const overGround = land.heightAt(position.x, position.z) + EYE_HEIGHT_M
  position.y = Math.max(position.y, airspace.lowestAt(position.x, position.z), overGround)
  const pitch = MathUtils.radToDeg(Math.atan2(position.y - pointY, reachM)) + pose.altitude
  return {
    x: position.x,
    y: position.y,
    z: position.z,
    heading: pose.heading,
    pitch,
    standing: 0,
    reachM,
  }
}

/** In degrees. The skyline is measured at fixed bearings, so that an orbit finds no bumps in it. */
const BEARING_STEP = 10
const SIGHT_SAMPLES = 24
/** Keeps some air between the line of sight and a ridge. */
const SIGHT_MARGIN = 1.12

/** How far over a point an eye must be to see it, from `reachM` away at a compass bearing. */
function riseToSee([x, z]: PlanePoint, bearing: number, reachM: number, land: Land): number {
  // A kerb or a quay beside the point hides nothing that matters.
  const seenY = land.heightAt(x, z) + EYE_HEIGHT_M / 2 + reachM * 0.005
  const riseAlong = (knot: number): number => {
    const angle = degToRad(knot * BEARING_STEP)
    const [east, south] = [Math.sin(angle) * reachM, -Math.cos(angle) * reachM]
    let riseM = 0
    for (let sample = 1; sample <= SIGHT_SAMPLES; sample++) {
      const share = sample / SIGHT_SAMPLES
      riseM = Math.max(riseM, (land.heightAt(x + east * share, z + south * share) - seenY) / share)
    }
    return riseM
  }

  // A quadratic B-spline through the highest of each knot's neighbours is smooth, and over them all.
  const nearest = Math.round(bearing / BEARING_STEP)
  const rises = times(5, (at) => riseAlong(nearest + at - 2))
  const past = bearing / BEARING_STEP - nearest
  const weights = [(0.5 - past) ** 2 / 2, 0.75 - past ** 2, (0.5 + past) ** 2 / 2]
  const riseM = sum(weights.map((weight, at) => weight * Math.max(...rises.slice(at, at + 3))))
  return riseM * SIGHT_MARGIN + Math.min(riseM, EYE_HEIGHT_M + reachM * 0.01)
}

/** The larger of two, with the corner rounded off where they are within `width` of each other. */
function softMax(a: number, b: number, width: number): number {
  const overlap = Math.max(0, width - Math.abs(a - b))
  return Math.max(a, b) + (overlap && overlap ** 2 / (4 * width))
}
