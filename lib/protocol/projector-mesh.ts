// A projector's warp, whatever file it came from.
import type { Pair } from './projectors'

/** A part of a window, in shares of it from its bottom left. */
export interface WindowArea {
  position: Pair
  size: Pair
}

export interface ProjectorMesh {
  /** x and y of each vertex in the window, from -1 to 1 with y up. */
  positions: Float32Array
  /** u and v of each vertex in the window's picture before the warp, from 0 to 1 with v up. */
  lookups: Float32Array
  /** Of each vertex, from 0 to 1. */
  brightness: Float32Array
  /** Three vertices for each triangle, wound either way. */
  triangles: Uint32Array
  /** Real meshes reach past their projector's edge. Nothing outside this is drawn. */
  clip: WindowArea
}
