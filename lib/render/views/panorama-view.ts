import {
  ArrayCamera,
  Box2,
  MathUtils,
  PerspectiveCamera,
  Vector2,
  Vector4,
  type Sphere,
} from 'three'
import { degrees, radians, toDegrees, toRadians } from '@/lib/protocol/units'
import { signLayout, type SurroundScreen } from '@/lib/render/overlay/sign-layout'
import { sphereGrid } from './alignment-grid'
import { depthRange, placeCamera } from './place-camera'
import { curvedLens, perspectiveDetail, widestEdge, type CityView } from './view'

/** The share of the wall that is above the horizon. */
const SKY_SHARE = 0.35
/** Close enough to be among the buildings, with the city on all sides. */
const SPAN_SCALE = 0.3
/** How far down the wall the point looked at can be, as a share of what is below the horizon. */
const LOWEST_FOCUS = 0.9
const BEND = 1.6

const WALL = 'uniform vec2 uWall; // Its foot and top, over its radius.'

const TO_SCREEN = /* glsl */ `
  ${WALL}

  bool isFarOutside(vec3 seen) {
    return seen.z > 0.5 * length(seen.xz) || abs(seen.y) > 12.0 * length(seen.xz);
  }

  vec2 toScreen(vec3 seen) {
    float height = seen.y / max(length(seen.xz), 1e-6);
    return vec2(atan(seen.x, -seen.z) / 1.5707963, (height - uWall.x) / (uWall.y - uWall.x) * 2.0 - 1.0);
  }
`

const TO_RAY = /* glsl */ `
  ${WALL}

  vec3 toRay(vec2 screen) {
    float azimuth = screen.x * 1.5707963;
    return normalize(vec3(sin(azimuth), mix(uWall.x, uWall.y, screen.y * 0.5 + 0.5), -cos(azimuth)));
  }
`

/**
 * A level cylinder with the front in the middle. It is drawn in two halves, so that no triangle
 * lies across the seam behind the audience.
 */
export function panoramaView(): CityView {
  const halves = [new PerspectiveCamera(), new PerspectiveCamera()]
  const camera = new ArrayCamera(halves).add(...halves)
  const uniforms = { uWall: { value: new Vector2() }, uDepthRange: { value: new Vector2() } }
  return {
    camera,
    lens: { glsl: curvedLens(TO_SCREEN, TO_RAY), uniforms },
    layout: signLayout(wallSurround),
    spanScale: SPAN_SCALE,
    aim(pose, site, pixels) {
      const [foot, top] = wallOf(pixels)
      uniforms.uWall.value.set(foot, top)

      // A wall cannot look down, so the camera sinks until its point is on it.
      const steepest = Math.atan(-foot * LOWEST_FOCUS * Math.sin(toRadians(pose.pitch)))
      const pitch = degrees(Math.min(pose.pitch, toDegrees(radians(steepest))))
      placeCamera(camera, { ...pose, pitch }, site)
      uniforms.uDepthRange.value.fromArray(depthRange(camera, pose, site))
      camera.rotation.x = 0

      const middle = Math.round(pixels.x / 2)
      for (const [side, half] of halves.entries()) {
        half.rotation.y = (0.5 - side) * Math.PI
        half.viewport = new Vector4(side * middle, 0, side ? pixels.x - middle : middle, pixels.y)
      }
    },
    widestEdge: (pixels) => widestEdge(pixels.x / (2 * Math.PI), BEND),
    detail(pixels) {
      const pixelsPerRadian = pixels.x / (2 * Math.PI)
      const [foot] = wallOf(pixels)
      const { x, y, z } = camera.position
      const isOverFoot = ({ center, radius }: Sphere): boolean =>
        center.y + radius - y > (Math.hypot(center.x - x, center.z - z) + radius) * foot
      return perspectiveDetail(pixelsPerRadian, isOverFoot, widestEdge(pixelsPerRadian, BEND))
    },
    grid: (pixels) => sphereGrid(wallSurround(pixels), wallSurround(pixels), altitudesOf(pixels)),
  }
}

/** Pixels are square on the wall, so the window's shape gives its height. */
export function wallOf(pixels: Vector2): [foot: number, top: number] {
  const height = (2 * Math.PI * pixels.y) / pixels.x
  return [height * (SKY_SHARE - 1), height * SKY_SHARE]
}

function altitudesOf(pixels: Vector2): [lowest: number, highest: number] {
  const [foot, top] = wallOf(pixels)
  return [MathUtils.radToDeg(Math.atan(foot)), MathUtils.radToDeg(Math.atan(top))]
}

function wallSurround(pixels: Vector2): SurroundScreen {
  const [foot, top] = wallOf(pixels)
  const [lowest, highest] = altitudesOf(pixels)
  return {
    safeArea: new Box2(
      new Vector2(-50, Math.max(lowest * 0.92, -28)),
      new Vector2(50, Math.min(highest * 0.88, 30)),
    ),
    pixelsPerRadian: pixels.x / (2 * Math.PI),
    toPicture: ({ x, y, z }) =>
      new Vector2(
        Math.atan2(x, -z) / Math.PI,
        MathUtils.mapLinear(y / Math.hypot(x, z), foot, top, -1, 1),
      ),
  }
}
