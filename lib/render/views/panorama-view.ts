import {
  ArrayCamera,
  Box2,
  MathUtils,
  PerspectiveCamera,
  Vector2,
  Vector3,
  Vector4,
  type Sphere,
} from 'three'
import { clamp, mix } from '@/lib/geometry/numbers'
import { metres } from '@/lib/protocol/units'
import { signLayout, type SurroundScreen } from '@/lib/render/overlay/sign-layout'
import { sphereGrid } from './alignment-grid'
import { downwardGaze, takeStance } from './stance'
import { curvedLens, perspectiveDetail, rayFrom, widestEdge, type CityView } from './view'

/** The share of the wall that is above the horizon. */
const SKY_SHARE = 0.35
/** The same in a street, where the wall slides up instead of the gaze: level, at most, and for each degree. */
const STREET_SKY = { level: 0.72, most: 0.88, aDegree: 0.01 }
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
    frame: (wanted) => ({
      ...wanted,
      distance: wanted.distance && metres(wanted.distance * (wanted.dome?.scale ?? 1)),
    }),
    // A wall cannot look down, so the camera sinks until its point is on it.
    limitPitch(pitch, pixels) {
      const [foot] = wallOf(pixels)
      const steepest = Math.atan(-foot * LOWEST_FOCUS * Math.sin(MathUtils.degToRad(pitch)))
      return Math.min(pitch, MathUtils.radToDeg(steepest))
    },
    standingPitch: (eyeM, lookUp) => downwardGaze(eyeM) - lookUp,
    aim(stance, { depthRange }, pixels) {
      const { level, most, aDegree } = STREET_SKY
      const inStreet = clamp(level - stance.pitch * aDegree, SKY_SHARE, most)
      uniforms.uWall.value.fromArray(wallOf(pixels, mix(SKY_SHARE, inStreet, stance.standing)))
      uniforms.uDepthRange.value.fromArray(depthRange)
      takeStance(camera, stance, 0)

      const middle = Math.round(pixels.x / 2)
      for (const [side, half] of halves.entries()) {
        half.rotation.y = (0.5 - side) * Math.PI
        half.viewport = new Vector4(side * middle, 0, side ? pixels.x - middle : middle, pixels.y)
      }
    },
    rayThrough({ x, y }) {
      const [azimuth, wall] = [x * Math.PI, uniforms.uWall.value]
      const height = mix(wall.x, wall.y, y / 2 + 0.5)
      return rayFrom(camera, new Vector3(Math.sin(azimuth), height, -Math.cos(azimuth)))
    },
    widestEdge: (pixels) => widestEdge(pixels.x / (2 * Math.PI), BEND),
    detail(pixels) {
      const pixelsPerRadian = pixels.x / (2 * Math.PI)
      const foot = uniforms.uWall.value.x
      const { x, y, z } = camera.position
      const isOverFoot = ({ center, radius }: Sphere): boolean =>
        center.y + radius - y > (Math.hypot(center.x - x, center.z - z) + radius) * foot
      return perspectiveDetail(pixelsPerRadian, isOverFoot, widestEdge(pixelsPerRadian, BEND))
    },
    grid: (pixels) => sphereGrid(wallSurround(pixels), wallSurround(pixels), altitudesOf(pixels)),
  }
}

/** Pixels are square on the wall, so the window's shape gives its height. */
export function wallOf(pixels: Vector2, skyShare = SKY_SHARE): [foot: number, top: number] {
  const height = (2 * Math.PI * pixels.y) / pixels.x
  return [height * (skyShare - 1), height * skyShare]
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
      new Vector2(-65, Math.max(lowest + 6.5, -26)),
      new Vector2(65, Math.min(highest * 0.92, 30)),
    ),
    pixelsPerRadian: pixels.x / (2 * Math.PI),
    toPicture: ({ x, y, z }) =>
      new Vector2(
        Math.atan2(x, -z) / Math.PI,
        MathUtils.mapLinear(y / Math.hypot(x, z), foot, top, -1, 1),
      ),
  }
}
