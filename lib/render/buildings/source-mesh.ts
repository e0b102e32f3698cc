import type { BufferGeometry } from 'three'
import type { SurfaceName } from '@/lib/protocol/mesh-tiles'
import { BUILDING, FINISH, PLACEMENT } from '@/lib/render/city/geometry'

/** The arrays of the roofs or the walls of a whole city. */
export interface SourceSurface {
  position: Float32Array
  normal: Float32Array
  building: Float32Array
  placement: Float32Array
  uv: Float32Array
  /** Empty in a city that has no finishes. */
  finish: Float32Array
  index: ArrayLike<number>
}
export type SourceMesh = Record<SurfaceName, SourceSurface>

/** A stretch of a surface's arrays. */
export interface MeshSpan {
  firstVertex: number
  vertices: number
  firstIndex: number
  indices: number
  /** A vertex of its largest triangle, which speaks for the whole. */
  typical: number
}

export const read = (values: ArrayLike<number>, index: number): number => values[index] ?? 0

export function sourceOf(geometry: BufferGeometry): SourceSurface {
  const arrayOf = (name: string): Float32Array => {
    const values = geometry.attributes[name]?.array ?? []
    return values instanceof Float32Array ? values : Float32Array.from(values)
  }
  return {
    position: arrayOf('position'),
    normal: arrayOf('normal'),
    building: arrayOf(BUILDING),
    placement: arrayOf(PLACEMENT),
    uv: arrayOf('uv'),
    finish: arrayOf(FINISH),
    index: geometry.index?.array ?? new Uint32Array(),
  }
}

/** Of the triangle that starts at some place in the index. */
export function triangleArea({ index, position }: SourceSurface, at: number): number {
  const a = read(index, at) * 3
  const b = read(index, at + 1) * 3
  const c = read(index, at + 2) * 3
  const x = read(position, b) - read(position, a)
  const y = read(position, b + 1) - read(position, a + 1)
  const z = read(position, b + 2) - read(position, a + 2)
  const u = read(position, c) - read(position, a)
  const v = read(position, c + 1) - read(position, a + 1)
  const w = read(position, c + 2) - read(position, a + 2)
  return Math.sqrt((y * w - z * v) ** 2 + (z * u - x * w) ** 2 + (x * v - y * u) ** 2) / 2
}
