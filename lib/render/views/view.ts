import { MathUtils, Vector3, type Camera, type IUniform, type Vector2 } from 'three'
import type { LoadedCity } from '@/lib/render/city/load-city'
import type { OverlayLayout } from '@/lib/render/overlay/card'
import type { CameraPose } from '@/lib/twin/flight'
import type { GridMarks } from './alignment-grid'

/** How directions become pixels. Every material of the city is compiled with one. */
export interface Lens {
  glsl: {
    /** Defines `vec4 project(vec3 world)`, for vertex shaders. */
    project: string
    /**
     * Defines `vec3 rayThrough(vec2 screen, out vec3 origin)`, the world direction at a point from
     * -1 to 1.
     */
    rayThrough: string
  }
  uniforms: Record<string, IUniform>
  /** Its picture is a circle, and black outside it. */
  isRound?: boolean
}

/** One way of showing the city. */
export interface CityView {
  readonly lens: Lens
  readonly layout: OverlayLayout
  readonly camera: Camera
  /** How many map widths away a `span` of 1 is. `null` for a view that ignores camera requests. */
  readonly spanScale: number | null
  aim(pose: CameraPose, city: LoadedCity, pixels: Vector2): void
  /** For a lens that bends lines: the widest angle, in radians, at which an edge still looks right. */
  widestEdge?(pixels: Vector2): number
  grid(pixels: Vector2): GridMarks
}

const { degToRad } = MathUtils
const EYE_HEIGHT_M = 2
/** Less than the room that the camera keeps to a building, so that none is cut open. */
const FARTHEST_NEAR_M = 6

/** Puts a camera where the pose says, or above the roofs there, looking at its point. */
export function placeCamera(
  camera: Camera,
  pose: CameraPose,
  { manifest, airspace }: LoadedCity,
): void {
  const { position, rotation } = camera
  const target = new Vector3((pose.u - 0.5) * manifest.widthM, 0, (pose.v - 0.5) * manifest.heightM)
  rotation.set(-degToRad(pose.pitch), -degToRad(pose.heading), 0, 'YXZ')
  position.set(0, 0, pose.distance).applyEuler(rotation).add(target)

  position.y = Math.max(position.y, airspace.lowestAt(position.x, position.z), EYE_HEIGHT_M)
  rotation.x = -Math.atan2(position.y, pose.distance * Math.cos(degToRad(pose.pitch)))
}

/** The nearest and farthest that anything can be, with depth to spare for what lies between. */
export function depthRange(
  pose: CameraPose,
  { manifest }: LoadedCity,
): [near: number, far: number] {
  return [
    Math.min(pose.distance / 100, FARTHEST_NEAR_M),
    (pose.distance + manifest.widthM + manifest.heightM) * 4,
  ]
}

/**
 * A lens that bends the city in the vertex shader, so that no cube has to be drawn. `toScreen`
 * defines `vec2 toScreen(vec3 seen)` and `bool isFarOutside(vec3 seen)`, and `toRay` defines
 * `vec3 toRay(vec2 screen)`, all in the camera's space. It needs the uniform `uDepthRange`.
 */
export function curvedLens(toScreen: string, toRay: string): Lens['glsl'] {
  return {
    project: /* glsl */ `
      uniform vec2 uDepthRange;
      ${toScreen}

      vec4 project(vec3 world) {
        vec3 seen = (viewMatrix * vec4(world, 1.0)).xyz;
        float range = length(seen);
        float depth = (1.0 - uDepthRange.x / range) / (1.0 - uDepthRange.x / uDepthRange.y) * 2.0 - 1.0;
        // A triangle behind the lens would be stretched over the whole picture, so everything well
        // outside it goes beyond the far plane.
        if (isFarOutside(seen)) depth = 100.0;
        return vec4(toScreen(seen), depth, 1.0) * range;
      }
    `,
    rayThrough: /* glsl */ `
      ${toRay}

      vec3 rayThrough(vec2 screen, out vec3 origin) {
        origin = cameraPosition;
        return toRay(screen) * mat3(viewMatrix);
      }
    `,
  }
}

/**
 * The angle at which a straight edge strays a pixel from the curve it should be. `bend` is the
 * lens's sharpest curve, in radians for each radian squared.
 */
export function widestEdge(pixelsPerRadian: number, bend: number): number {
  return Math.sqrt(8 / (pixelsPerRadian * bend))
}
