import { BufferAttribute, BufferGeometry, type Sphere, type TypedArray } from 'three'
import { read, type MeshSpan, type SourceSurface } from './source-mesh'

/** How many numbers an attribute has, and what holds them. */
type AttributeLayout = readonly [
  size: number,
  Values: typeof Float32Array | typeof Uint8ClampedArray | typeof Int8Array,
]

export const floats = (size: number): AttributeLayout => [size, Float32Array]
/** Four numbers from 0 to 255, which a shader sees as 0 to 1. */
export const BYTES: AttributeLayout = [4, Uint8ClampedArray]
/** A unit vector times 127, and a spare byte. */
export const DIRECTION: AttributeLayout = [4, Int8Array]

/** Fills the arrays of one geometry, whose size is known in advance. */
export class VertexWriter {
  /** How many vertices are written. */
  count = 0
  private readonly geometry = new BufferGeometry()
  private readonly index: Uint16Array | Uint32Array
  private corners = 0

  constructor(
    layout: Record<string, AttributeLayout>,
    { vertices, indices }: Pick<MeshSpan, 'vertices' | 'indices'>,
  ) {
    for (const [name, [size, Values]] of Object.entries(layout)) {
      const values = new Values(vertices * size)
      this.geometry.setAttribute(name, new BufferAttribute(values, size, Values !== Float32Array))
    }
    this.index = new (vertices < 0xffff ? Uint16Array : Uint32Array)(indices)
    if (indices > 0) this.geometry.setIndex(new BufferAttribute(this.index, 1))
  }

  valuesOf(name: string): TypedArray {
    return this.geometry.getAttribute(name).array
  }

  /** Gives `count` vertices from `first` the same value. */
  fill(name: string, first: number, count: number, value: readonly number[]): void {
    const { array, itemSize } = this.geometry.getAttribute(name)
    for (let at = first * itemSize; at < (first + count) * itemSize; at += itemSize) {
      for (let part = 0; part < value.length; part++) array[at + part] = value[part] ?? 0
    }
  }

  /** Copies a span's values to the vertices that are added next. */
  copy(name: string, from: Float32Array, { firstVertex, vertices }: MeshSpan): void {
    const { array, itemSize } = this.geometry.getAttribute(name)
    const values = from.subarray(firstVertex * itemSize, (firstVertex + vertices) * itemSize)
    array.set(values, this.count * itemSize)
  }

  /** Ends a span, whose values have been written, with its triangles. */
  addSpan({ index }: Pick<SourceSurface, 'index'>, span: MeshSpan): void {
    for (let at = span.firstIndex; at < span.firstIndex + span.indices; at++) {
      this.index[this.corners++] = read(index, at) - span.firstVertex + this.count
    }
    this.count += span.vertices
  }

  /** With no vertices there is nothing to draw, and with no triangles they are points. */
  toGeometry(bounds: Sphere): BufferGeometry | undefined {
    return this.count > 0 ? Object.assign(this.geometry, { boundingSphere: bounds }) : undefined
  }
}

export function totalOf(spans: readonly MeshSpan[]): Pick<MeshSpan, 'vertices' | 'indices'> {
  return {
    vertices: spans.reduce((total, span) => total + span.vertices, 0),
    indices: spans.reduce((total, span) => total + span.indices, 0),
  }
}
