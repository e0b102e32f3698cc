import { Box2, MathUtils, PerspectiveCamera, Vector2, Vector3, type Sphere } from 'three'
import { mix } from '@/lib/geometry/numbers'
import { degrees, metres, toRadians, type Degrees } from '@/lib/protocol/units'
import { signLayout, type SurroundScreen } from '@/lib/render/overlay/sign-layout'
import { sphereGrid } from './alignment-grid'
import { downwardGaze, takeStance } from './stance'
import { curvedLens, perspectiveDetail, rayFrom, widestEdge, type CityView } from './view'

/** How high above the audience's horizon the point looked at appears. */
const FOCUS_ALTITUDE = 41
/** How many degrees over the front rim a standing camera has the horizon, and with its gaze raised. */
const HORIZON = { level: 19, raised: 11 }
/** All overhead is in view anyway, so looking up lowers the horizon only by this share. */
const LOOK_UP_SHARE = 0.2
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
    frame(wanted) {
      const { scale, altitude = FOCUS_ALTITUDE, pitch = wanted.pitch } = wanted.dome ?? {}
      const distance = wanted.distance && metres(wanted.distance * (scale ?? 1))
      const span = wanted.span * (scale ? scale / SPAN_SCALE : 1)
      return { ...wanted, distance, span, pitch: degrees(pitch), altitude }
    },
    standingPitch: (eyeM, lookUp) =>
      Math.max(HORIZON.raised, HORIZON.level + downwardGaze(eyeM) - lookUp * LOOK_UP_SHARE),
    aim(stance, { depthRange }) {
      const { fov, tilt } = dome()
      uniforms.uHalfFov.value = toRadians(fov) / 2
      uniforms.uDepthRange.value.fromArray(depthRange)
      // The lens points at the dome's pole. A pitch counts from the audience's horizon in the air,
      // and from the front rim on the ground.
      takeStance(camera, stance, mix(90 - tilt, fov / 2, stance.standing) - stance.pitch)
    },
    rayThrough(point) {
      const fromPole = point.length() * uniforms.uHalfFov.value
      const { x, y } = point.clone().setLength(Math.sin(fromPole))
      return rayFrom(camera, new Vector3(x, y, -Math.cos(fromPole)))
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

const SAFE_AREA = new Box2(new Vector2(-65, 8), new Vector2(65, 74))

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
