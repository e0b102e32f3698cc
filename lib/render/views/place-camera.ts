import { MathUtils, Vector3, type Camera } from 'three'
import type { CityManifest } from '@/lib/protocol/city'
import type { Pose } from '@/lib/twin/flight'

const { degToRad } = MathUtils
const EYE_HEIGHT_M = 2

/** Puts a camera where the pose says, looking at its point on the ground. */
export function placeCamera(camera: Camera, pose: Pose, city: CityManifest): void {
  const target = new Vector3((pose.u - 0.5) * city.widthM, 0, (pose.v - 0.5) * city.heightM)
  camera.rotation.set(-degToRad(pose.pitch), -degToRad(pose.heading), 0, 'YXZ')
  camera.position.set(0, 0, pose.distance).applyEuler(camera.rotation).add(target)
  camera.position.y = Math.max(camera.position.y, EYE_HEIGHT_M)
}

/** The nearest and farthest that anything can be, with depth to spare for what lies between. */
export function depthRange(pose: Pose, city: CityManifest): [near: number, far: number] {
  return [pose.distance / 100, (pose.distance + city.widthM + city.heightM) * 4]
}
