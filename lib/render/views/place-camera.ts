import { MathUtils, Vector3, type Camera } from 'three'
import type { City } from '@/lib/render/city/load-city'
import type { Pose } from '@/lib/twin/flight'

const { degToRad } = MathUtils
const EYE_HEIGHT_M = 2
/** Less than the room that the camera keeps to a building, so that none is cut open. */
const FARTHEST_NEAR_M = 6

/** Puts a camera where the pose says, or above the roofs there, looking at its point. */
export function placeCamera(camera: Camera, pose: Pose, { manifest, airspace }: City): void {
  const { position, rotation } = camera
  const target = new Vector3((pose.u - 0.5) * manifest.widthM, 0, (pose.v - 0.5) * manifest.heightM)
  rotation.set(-degToRad(pose.pitch), -degToRad(pose.heading), 0, 'YXZ')
  position.set(0, 0, pose.distance).applyEuler(rotation).add(target)

  position.y = Math.max(position.y, airspace.lowestAt(position.x, position.z), EYE_HEIGHT_M)
  rotation.x = -Math.atan2(position.y, pose.distance * Math.cos(degToRad(pose.pitch)))
}

/** The nearest and farthest that anything can be, with depth to spare for what lies between. */
export function depthRange(pose: Pose, { manifest }: City): [near: number, far: number] {
  return [
    Math.min(pose.distance / 100, FARTHEST_NEAR_M),
    (pose.distance + manifest.widthM + manifest.heightM) * 4,
  ]
}
