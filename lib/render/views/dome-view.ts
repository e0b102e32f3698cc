import { PerspectiveCamera, Vector2 } from 'three'
import { degrees, toRadians } from '@/lib/protocol/units'
import { domeLayout } from '@/lib/render/overlay/dome-layout'
import { sheet } from '@/lib/render/sheet'
import type { Dome } from './fisheye'
import { depthRange, placeCamera } from './place-camera'
import type { View } from './view'

/** How high above the audience's horizon the point looked at appears. */
const FOCUS_ALTITUDE = 41
/** The lens is so wide that the city must be much closer to fill the front of the dome. */
const SPAN_SCALE = 0.4
const LONGEST_EDGE_M = 50

const PROJECT = /* glsl */ `
  uniform float uHalfFov;
  uniform vec2 uDepthRange;

  vec4 project(vec3 world) {
    vec3 seen = (viewMatrix * vec4(world, 1.0)).xyz;
    float range = length(seen);
    float sideways = max(length(seen.xy), 1e-6);
    float fromPole = atan(sideways, -seen.z);
    float depth = (1.0 - uDepthRange.x / range) / (1.0 - uDepthRange.x / uDepthRange.y) * 2.0 - 1.0;
    // A triangle around the opposite pole would be stretched over the whole picture, so everything
    // well outside the circle goes beyond the far plane.
    if (fromPole > uHalfFov + 0.45) depth = 100.0;
    return vec4(seen.xy / sideways * fromPole / uHalfFov, depth, 1.0) * range;
  }
`

const RAY_THROUGH = /* glsl */ `
  uniform float uHalfFov;

  vec3 rayThrough(vec2 screen) {
    float radius = max(length(screen), 1e-6);
    float fromPole = radius * uHalfFov;
    return vec3(screen / radius * sin(fromPole), -cos(fromPole)) * mat3(viewMatrix);
  }
`

const BLACK_CORNERS = /* glsl */ `
  varying vec2 vUv;
  void main() {
    float radius = length(vUv * 2.0 - 1.0);
    gl_FragColor = vec4(0.0, 0.0, 0.0, smoothstep(1.0 - 3.0 * dFdx(vUv.x), 1.0, radius));
  }
`

/** An equidistant fisheye in one pass: the vertex shader bends the city, and no cube is drawn. */
export function domeView({ fov, tilt }: Dome): View {
  const camera = new PerspectiveCamera()
  const uniforms = {
    uHalfFov: { value: toRadians(fov) / 2 },
    uDepthRange: { value: new Vector2() },
  }
  return {
    camera,
    lens: {
      glsl: { project: PROJECT, rayThrough: RAY_THROUGH },
      uniforms,
      longestEdge: LONGEST_EDGE_M,
    },
    layout: domeLayout({ fov, tilt }),
    spanScale: SPAN_SCALE,
    mask: sheet({ fragmentShader: BLACK_CORNERS, transparent: true }),
    aim(pose, city) {
      uniforms.uDepthRange.value.fromArray(depthRange(pose, city))
      placeCamera(camera, pose, city)
      // The lens points at the dome's pole, which is up and back from where the audience looks.
      camera.rotateX(toRadians(degrees(90 - FOCUS_ALTITUDE - tilt)))
    },
  }
}
