import { Frustum, MathUtils, OrthographicCamera, PerspectiveCamera, type Camera } from 'three'
import { SCREEN_LAYOUT } from '@/lib/render/overlay/screen-layout'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'
import { frameGrid } from './alignment-grid'
import { depthRange, placeCamera } from './place-camera'
import { perspectiveDetail, type CityView, type Lens } from './view'

/** Across the width of a 16:9 screen. Other shapes show the same area of the picture. */
const FLAT_FOV = 62

const STRAIGHT_LENS: Lens = {
  glsl: {
    project: /* glsl */ `
      vec4 project(vec3 world) {
        return projectionMatrix * viewMatrix * vec4(world, 1.0);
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
    aim(pose, site, pixels) {
      placeCamera(camera, pose, site)
      const [near, far] = depthRange(camera, pose, site)
      const aspect = pixels.x / pixels.y
      const halfHeight = Math.tan(MathUtils.degToRad(FLAT_FOV / 2)) / Math.sqrt((aspect * 16) / 9)
      const fov = 2 * MathUtils.radToDeg(Math.atan(halfHeight))
      Object.assign(camera, { near, far, aspect, fov }).updateProjectionMatrix()
    },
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
    aim(_pose, site) {
      const { widthM, heightM, tallestM } = site.manifest
      camera.position.y = tallestM + 100
      const [east, north] = [widthM / 2, heightM / 2]
      const frame = { left: -east, right: east, top: north, bottom: -north }
      Object.assign(camera, frame, { near: 1, far: tallestM + 200 }).updateProjectionMatrix()
    },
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
