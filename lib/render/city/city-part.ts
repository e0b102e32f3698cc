import type { Camera, Sphere, Vector2, Vector3, WebGLRenderer } from 'three'
import type { Daylight } from '@/lib/render/light/daylight'
import type { ViewDetail } from '@/lib/render/terrain/chunk-tree'
import type { Land } from '@/lib/render/terrain/land'
import type { TwinState } from '@/lib/twin/state'
import type { CityMeshes } from './city-meshes'
import type { LoadedCity } from './load-city'
import type { Features } from './shader-variants'

/** What a part of the city is made from. */
export interface PartSetup {
  city: LoadedCity
  land: Land
  meshes: CityMeshes
}

/** One instant, from one place. */
export interface CityFrame extends ViewDetail {
  renderer: WebGLRenderer
  nowMs: number
  twin: TwinState
  daylight: Daylight
  /** The picture has so many pixels that lean shaders are worth compiling. */
  isLarge: boolean
  eye: Vector3
  /** The point that the camera looks at. */
  focus: Vector3
  /** Whether buildings surely hide all of a sphere. They are fitted first. */
  isHidden(bounds: Sphere): boolean
}

/** How the city is about to be drawn. */
export interface PictureSetup {
  camera: Camera
  pixels: Vector2
  features?: Features
}

/** A kind of thing in the city, such as its buildings or its trees. */
export interface CityPart {
  /**
   * Chooses what to draw, and how finely. It returns a value that differs whenever its picture
   * does, other than by the camera, the sun and the layers.
   */
  fit(frame: CityFrame): unknown
  /** Draws what a new picture needs first, when every part is fitted. */
  prepare?(renderer: WebGLRenderer, picture: PictureSetup): void
  /** Call when the GPU has lost what was baked. */
  forgetTextures?(): void
  /** Whether it needs another frame at once, although nothing else has changed. */
  isMoving?(nowMs: number): boolean
  dispose(): void
}
