import {
  BufferAttribute,
  BufferGeometry,
  InterleavedBuffer,
  InterleavedBufferAttribute,
  Sphere,
} from 'three'

/** The name and size of each attribute, in the order in which a vertex lists its numbers. */
export type VertexLayout = Record<string, number>

/** Triangles that are collected once, and joined with others whenever the camera has moved on. */
export class TriangleList {
  readonly numbers: number[] = []
  readonly corners: number[] = []
  vertices = 0

  /** A convex polygon. */
  fan(vertices: readonly (readonly number[])[]): void {
    const first = this.add(vertices)
    for (let next = first + 2; next < this.vertices; next++)
      this.corners.push(first, next - 1, next)
  }

  /** Rows of equally many vertices, each joined to the next. */
  grid(rows: readonly (readonly (readonly number[])[])[]): void {
    const [first, columns] = [this.add(rows.flat()), rows[0]?.length ?? 0]
    for (let corner = first; corner < this.vertices - columns; corner++) {
      if ((corner - first + 1) % columns === 0) continue
      const below = corner + columns
      this.corners.push(corner, corner + 1, below, corner + 1, below + 1, below)
    }
  }

  private add(vertices: readonly (readonly number[])[]): number {
    for (const vertex of vertices) this.numbers.push(...vertex)
    this.vertices += vertices.length
    return this.vertices - vertices.length
  }
}

/** Replaces all that a geometry holds. */
export function fillGeometry(
  geometry: BufferGeometry,
  layout: VertexLayout,
  lists: readonly TriangleList[],
): void {
  const stride = Object.values(layout).reduce((total, size) => total + size)
  const numbers = new Float32Array(lists.reduce((total, list) => total + list.numbers.length, 0))
  const corners = new Uint32Array(lists.reduce((total, list) => total + list.corners.length, 0))
  let [vertices, end] = [0, 0]
  for (const list of lists) {
    numbers.set(list.numbers, vertices * stride)
    for (const corner of list.corners) corners[end++] = corner + vertices
    vertices += list.vertices
  }

  // A buffer on the GPU cannot grow, so the old ones are freed.
  geometry.dispose()
  const buffer = new InterleavedBuffer(numbers, stride)
  let offset = 0
  for (const [name, size] of Object.entries(layout)) {
    geometry.setAttribute(name, new InterleavedBufferAttribute(buffer, size, offset))
    offset += size
  }
  geometry.setIndex(new BufferAttribute(corners, 1))
  // three.js would measure it otherwise, and cannot without a y.
  geometry.boundingSphere = new Sphere()
}

/** Remembers what was made for the items of the last call only, so that it never grows with the city. */
export class RecentResults<Item, Result> {
  private results = new Map<Item, Result>()

  constructor(private readonly make: (item: Item) => Result) {}

  of(items: readonly Item[]): Result[] {
    const { results: before, make } = this
    this.results = new Map(items.map((item) => [item, before.get(item) ?? make(item)]))
    return [...this.results.values()]
  }
}
