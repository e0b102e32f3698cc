import { Box2, MathUtils, PerspectiveCamera, Vector2, Vector3, type Sphere } from 'three'
import { degrees, toRadians, type Degrees } from '@/lib/protocol/units'
import { signLayout, type SurroundScreen } from '@/lib/render/overlay/sign-layout'
import { sphereGrid } from './alignment-grid'
import { depthRange, placeCamera } from './place-camera'
import { curvedLens, perspectiveDetail, widestEdge, type CityView } from './view'

/** How high above the audience's horizon the point looked at appears. */
const FOCUS_ALTITUDE = 41
const HORIZON_OVER_RIM = 17
/** The lens is so wide that the city must be much closer to fill the front of the dome. */
const SPAN_SCALE = 0.4

const TO_SCREEN = /* glsl */ `
  uniform float uHalfFov;

  float fromPole(vec3 seen) {
    return atan(length(seen.xy), -seen.z);
  }

  bool isFarOutside(vec3 seen) {
    return fromPole(seen) > uHalfFov + 0.45;
  }

  vec2 toScreen(vec3 seen) {
    return seen.xy / max(length(seen.xy), 1e-6) * fromPole(seen) / uHalfFov;
  }
`

const TO_RAY = /* glsl */ `
  uniform float uHalfFov;

  vec3 toRay(vec2 screen) {
    float radius = max(length(screen), 1e-6);
    float fromPole = radius * uHalfFov;
    return vec3(screen / radius * sin(fromPole), -cos(fromPole));
  }
`

/** An equidistant fisheye in one pass. It asks for the dome's shape anew in every frame. */
export function domeView(dome: () => DomeShape): CityView {
  const camera = new PerspectiveCamera()
  const uniforms = { uHalfFov: { value: 1 }, uDepthRange: { value: new Vector2() } }

  function widestEdgeIn(pixels: Vector2): number {
    // Lines bend most along the rim.
    const rim = MathUtils.degToRad(dome().fov / 2)
    const bend = rim / Math.sin(rim) ** 2 - 1 / Math.tan(rim)
    return widestEdge(pixels.y / (2 * rim), bend)
  }

  return {
    camera,
    lens: { glsl: curvedLens(TO_SCREEN, TO_RAY), uniforms, isRound: true },
    layout: signLayout((pixels) => domeSurround(dome(), pixels)),
    spanScale: SPAN_SCALE,
    aim(pose, site) {
      uniforms.uHalfFov.value = toRadians(dome().fov) / 2
      placeCamera(camera, pose, site)
      uniforms.uDepthRange.value.fromArray(depthRange(camera, pose, site))
      // The lens points at the dome's pole, which is up and back from where the audience looks.
      if (pose.eye) camera.rotation.x = toRadians(degrees(dome().fov / 2 - HORIZON_OVER_RIM))
      else camera.rotateX(toRadians(degrees(90 - FOCUS_ALTITUDE - dome().tilt)))
    },
    widestEdge: widestEdgeIn,
    detail(pixels) {
      const rim = uniforms.uHalfFov.value
      const [pole, towards] = [camera.getWorldDirection(new Vector3()), new Vector3()]
      const sees = ({ center, radius }: Sphere): boolean => {
        const rangeM = towards.subVectors(center, camera.position).length()
        return rangeM < radius || towards.angleTo(pole) < rim + Math.asin(radius / rangeM)
      }
      return perspectiveDetail(pixels.y / (2 * rim), sees, widestEdgeIn(pixels))
    },
    grid(pixels) {
      const own = domeSurround({ ...dome(), tilt: degrees(0) }, pixels)
      return sphereGrid(own, domeSurround(dome(), pixels), [90 - dome().fov / 2, 90])
    },
  }
}

interface DomeShape {
  fov: Degrees
  /** How far the dome leans forward, which lowers its front rim. */
  tilt: Degrees
}

const RIGHT = new Vector3(1, 0, 0)

const SAFE_AREA = new Box2(new Vector2(-50, 10), new Vector2(50, 60))

export function domeSurround(dome: DomeShape, pixels: Vector2): SurroundScreen {
  return {
    safeArea: SAFE_AREA,
    pixelsPerRadian: pixels.y / toRadians(dome.fov),
    toPicture: (direction) => toMaster(direction, dome),
  }
}

export function toMaster(direction: Vector3, { fov, tilt }: DomeShape): Vector2 {
  const { x, y, z } = direction.clone().applyAxisAngle(RIGHT, toRadians(tilt))
  const fromPole = Math.atan2(Math.hypot(x, z), y)
  return new Vector2(x, z).setLength(fromPole / (toRadians(fov) / 2))
}
