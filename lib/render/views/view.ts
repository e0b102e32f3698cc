import { Ray, type Camera, type IUniform, type Sphere, type Vector2, type Vector3 } from 'three'
import type { Camera as TwinCamera } from '@/lib/protocol/camera'
import type { CityManifest } from '@/lib/protocol/city'
import type { OverlayLayout } from '@/lib/render/overlay/card'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'
import type { FramedCamera } from '@/lib/twin/flight'
import type { GridMarks } from './alignment-grid'
import type { Stance } from './stance'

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

/** What lies before a camera. */
interface Outlook {
  manifest: Pick<CityManifest, 'widthM' | 'heightM' | 'tallestM'>
  /** The nearest and farthest that anything can be. */
  depthRange: [near: number, far: number]
}

/** One way of showing the city. */
export interface CityView {
  readonly lens: Lens
  readonly layout: OverlayLayout
  readonly camera: Camera
  /** How many map widths away a `span` of 1 is. `null` for a view that ignores camera requests. */
  readonly spanScale: number | null
  /** For a view that takes a camera in the air otherwise than a screen does. */
  frame?(camera: TwinCamera): FramedCamera
  /** For a view that cannot look down: the pitch that it takes instead. */
  limitPitch?(pitch: number, pixels: Vector2): number
  /** The `pitch` of a stance that is `eyeM` over the ground. */
  standingPitch(eyeM: number, lookUp: number): number
  aim(stance: Stance, outlook: Outlook, pixels: Vector2): void
  /** The lens's `rayThrough`, as the view was last aimed. */
  rayThrough(point: Vector2): Ray
  /** What the ground must be like, once the view is aimed. */
  detail(pixels: Vector2): ViewDetail
  /** For a lens that bends lines: the widest angle, in radians, at which an edge still looks right. */
  widestEdge?(pixels: Vector2): number
  grid(pixels: Vector2): GridMarks
}

/** The ray that leaves a camera in a direction of its own space. */
export function rayFrom({ position, quaternion }: Camera, seen: Vector3): Ray {
  return new Ray(position.clone(), seen.normalize().applyQuaternion(quaternion))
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

/** For a view from one point. `widestEdge` is that of a lens that bends lines. */
export function perspectiveDetail(
  pixelsPerRadian: number,
  sees: (bounds: Sphere) => boolean,
  widestEdge = Infinity,
): ViewDetail {
  return { pixelM: (rangeM) => rangeM / pixelsPerRadian, widestEdge, sees }
}
