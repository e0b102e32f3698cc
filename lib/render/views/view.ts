import type { Camera, IUniform, Vector2 } from 'three'
import type { City } from '@/lib/render/city/load-city'
import type { Layout } from '@/lib/render/overlay/layout'
import type { Sheet } from '@/lib/render/sheet'
import type { Pose } from '@/lib/twin/flight'

/** How directions become pixels. Every material of the city is compiled with one. */
export interface Lens {
  glsl: {
    /** Defines `vec4 project(vec3 world)`, for vertex shaders. */
    project: string
    /** Defines `vec3 rayThrough(vec2 screen)`, the world direction at a point from -1 to 1. */
    rayThrough: string
  }
  uniforms: Record<string, IUniform>
  /** In metres. A lens that bends straight lines needs them cut this short. */
  longestEdge: number
}

/** One way of showing the city. */
export interface View {
  readonly lens: Lens
  readonly layout: Layout
  readonly camera: Camera
  /** How many map widths away a `span` of 1 is. `null` for a view that ignores camera requests. */
  readonly spanScale: number | null
  /** Drawn over the finished scene. */
  readonly mask?: Sheet
  aim(pose: Pose, city: City, pixels: Vector2): void
}
