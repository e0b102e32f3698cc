import type { Camera, IUniform, Vector2 } from 'three'
import type { City } from '@/lib/render/city/load-city'
import type { Layout } from '@/lib/render/overlay/layout'
import type { Pose } from '@/lib/twin/flight'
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
export interface View {
  readonly lens: Lens
  readonly layout: Layout
  readonly camera: Camera
  /** How many map widths away a `span` of 1 is. `null` for a view that ignores camera requests. */
  readonly spanScale: number | null
  aim(pose: Pose, city: City, pixels: Vector2): void
  /** For a lens that bends lines: the widest angle, in radians, at which an edge still looks right. */
  widestEdge?(pixels: Vector2): number
  grid(pixels: Vector2): GridMarks
}
