import {
  Frustum,
  MathUtils,
  OrthographicCamera,
  PerspectiveCamera,
  Ray,
  Vector3,
  type Camera,
} from 'three'
import { mix } from '@/lib/geometry/numbers'
import { SCREEN_LAYOUT } from '@/lib/render/overlay/screen-layout'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'
import { frameGrid } from './alignment-grid'
import { downwardGaze, takeStance } from './stance'
import { perspectiveDetail, rayFrom, type CityView, type Lens } from './view'

/** Across the width of a 16:9 screen. Other shapes show the same area of the picture. */
const FLAT_FOV = 62
/** In a street the lens is wider and looks a little up, so that it takes in the houses on both sides. */
const STREET = { fov: 90, gaze: 10 }

const STRAIGHT_LENS: Lens = {
  glsl: {
    project: /* glsl */ `
      vec4 project(vec3 world) {
        return projectionMatrix * (viewMatrix * vec4(world, 1.0));
      }
    `,
    rayThrough: /* glsl */ `
      uniform mat4 projectionMatrix;

      vec3 rayThrough(vec2 screen, out vec3 origin) {
        vec2 aside = screen / vec2(projectionMatrix[0][0], projectionMatrix[1][1]);
        origin = cameraPosition + (isOrthographic ? vec3(aside, 0.0) * mat3(viewMatrix) : vec3(0.0));
        return normalize(vec3(isOrthographic ? vec2(0.0) : aside, -1.0)) * mat3(viewMatrix);
      }
    `,
  },
  uniforms: {},
}

/** An ordinary perspective, for a screen or a projector. */
export function flatView(): CityView {
  const camera = new PerspectiveCamera()
  return {
    camera,
    lens: STRAIGHT_LENS,
    layout: SCREEN_LAYOUT,
    spanScale: 1,
    grid: () => frameGrid(['Top', 'Right', 'Bottom', 'Left']),
    standingPitch: (eyeM, lookUp) => 0.7 * downwardGaze(eyeM) - STREET.gaze - lookUp,
    aim(stance, { depthRange: [near, far] }, pixels) {
      takeStance(camera, stance, -stance.pitch)
      const across = mix(FLAT_FOV, STREET.fov, stance.standing)
      const aspect = pixels.x / pixels.y
      const halfHeight = Math.tan(MathUtils.degToRad(across / 2)) / Math.sqrt((aspect * 16) / 9)
      const fov = 2 * MathUtils.radToDeg(Math.atan(halfHeight))
      Object.assign(camera, { near, far, aspect, fov }).updateProjectionMatrix()
    },
    rayThrough: ({ x, y }) =>
      rayFrom(camera, new Vector3(x, y, -1).applyMatrix4(camera.projectionMatrixInverse)),
    detail(pixels) {
      const pixelsPerRadian = pixels.y / 2 / Math.tan(MathUtils.degToRad(camera.fov / 2))
      return perspectiveDetail(pixelsPerRadian, frustumTest(camera))
    },
  }
}

/** From straight above with north up, the map exactly filling the window. */
export function tableView(): CityView {
  const camera = new OrthographicCamera()
  camera.rotation.x = -Math.PI / 2
  return {
    camera,
    lens: STRAIGHT_LENS,
    layout: SCREEN_LAYOUT,
    spanScale: null,
    grid: () => frameGrid(['North', 'East', 'South', 'West']),
    standingPitch: () => 0,
    aim(_stance, { manifest: { widthM, heightM, tallestM } }) {
      camera.position.y = tallestM + 100
      const [east, north] = [widthM / 2, heightM / 2]
      const frame = { left: -east, right: east, top: north, bottom: -north }
      Object.assign(camera, frame, { near: 1, far: tallestM + 200 }).updateProjectionMatrix()
    },
    rayThrough: ({ x, y }) =>
      new Ray(
        new Vector3(x * camera.right, camera.position.y, -y * camera.top),
        new Vector3(0, -1, 0),
      ),
    detail: (pixels) => ({
      // A height only moves a shadow here, so it need not be as exact.
      pixelM: () => (4 * camera.right) / pixels.x,
      widestEdge: Infinity,
      sees: frustumTest(camera),
    }),
  }
}

function frustumTest(camera: Camera): ViewDetail['sees'] {
  camera.updateMatrixWorld()
  const toScreen = camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse)
  const frustum = new Frustum().setFromProjectionMatrix(toScreen)
  return (bounds) => frustum.intersectsSphere(bounds)
}
