import { BufferAttribute, BufferGeometry, DynamicDrawUsage, type Vector3 } from 'three'

/** How far the eye may drift before the edges are cut anew, as a share of its way to the nearest. */
const DRIFT = 0.15
/** Nothing counts as nearer, which bounds the cutting. */
const NEAREST_M = 4
const GROWTH = 1.5

interface VertexAttribute {
  name: string
  size: number
  values: Float32Array
}

/**
 * A mesh whose edges are halved until each looks short from the eye, so that a lens can bend them.
 * Whether an edge is halved depends on that edge alone, so neighbours agree and no cracks open.
 */
export class TessellatedMesh {
  geometry = new BufferGeometry()
  private readonly columns: VertexAttribute[]
  private readonly triangles: ArrayLike<number>
  private readonly ownVertices: number
  private positions: Float32Array = new Float32Array()
  private corners = new Uint32Array()
  private vertexCount = 0
  private cornerCount = 0
  private cutFor?: { eye: Vector3; widest: number; reachM: number }

  constructor(source: BufferGeometry) {
    this.triangles = source.index?.array ?? []
    this.ownVertices = source.attributes.position?.count ?? 0
    this.columns = Object.entries(source.attributes).map(([name, attribute]) => {
      const size = attribute.itemSize
      const values = Float32Array.from({ length: attribute.count * size }, (_, at) =>
        attribute.getComponent(Math.floor(at / size), at % size),
      )
      return { name, size, values }
    })
    this.reserve(this.ownVertices, this.triangles.length)
  }

  /** `widest` is the angle that an edge may span, in radians. `geometry` may be replaced. */
  fit(eye: Vector3, widest: number): void {
    const { cutFor, triangles } = this
    if (cutFor?.widest === widest && cutFor.eye.distanceTo(eye) <= cutFor.reachM) return

    const limit = (widest * (1 - DRIFT)) ** 2
    let nearest = Infinity

    /** The square of the angle that an edge spans at most. */
    const spanOf = (a: number, b: number): number => {
      const { positions } = this
      const [x, y, z] = [at(positions, a * 3), at(positions, a * 3 + 1), at(positions, a * 3 + 2)]
      const [u, v, w] = [at(positions, b * 3), at(positions, b * 3 + 1), at(positions, b * 3 + 2)]
      const toMiddle = squared((x + u) / 2 - eye.x, (y + v) / 2 - eye.y, (z + w) / 2 - eye.z)
      const away = Math.max(toMiddle, NEAREST_M ** 2)
      nearest = Math.min(nearest, away)
      return squared(x - u, y - v, z - w) / away
    }

    const add = (a: number, b: number, c: number): void => {
      const ab = spanOf(a, b)
      const bc = spanOf(b, c)
      const ca = spanOf(c, a)
      if (Math.max(ab, bc, ca) <= limit) return this.keep(a, b, c)
      if (bc > ab || ca > ab) return add(b, c, a)
      const middle = this.midpoint(a, b)
      add(a, middle, c)
      add(middle, b, c)
    }

    this.vertexCount = this.ownVertices
    this.cornerCount = 0
    for (let first = 0; first < triangles.length; first += 3) {
      add(at(triangles, first), at(triangles, first + 1), at(triangles, first + 2))
    }
    this.cutFor = { eye: eye.clone(), widest, reachM: Math.sqrt(nearest) * DRIFT }
    this.upload()
  }

  private keep(a: number, b: number, c: number): void {
    if (this.cornerCount + 3 > this.corners.length) this.reserve(0, this.cornerCount + 3)
    this.corners[this.cornerCount++] = a
    this.corners[this.cornerCount++] = b
    this.corners[this.cornerCount++] = c
  }

  private midpoint(a: number, b: number): number {
    const vertex = this.vertexCount++
    if (vertex * 3 >= this.positions.length) this.reserve(this.vertexCount, 0)
    for (const { size, values } of this.columns) {
      for (let part = 0; part < size; part++) {
        values[vertex * size + part] =
          (at(values, a * size + part) + at(values, b * size + part)) / 2
      }
    }
    return vertex
  }

  /** A buffer on the GPU cannot grow, so more room takes a new geometry. */
  private reserve(vertices: number, corners: number): void {
    this.geometry.dispose()
    this.geometry = new BufferGeometry()
    for (const column of this.columns) {
      const { name, size } = column
      if (vertices > 0)
        column.values = copyInto(new Float32Array(roomFor(vertices) * size), column.values)
      if (name === 'position') this.positions = column.values
      this.geometry.setAttribute(name, changing(column.values, size))
    }
    if (corners > 0) this.corners = copyInto(new Uint32Array(roomFor(corners)), this.corners)
    this.geometry.setIndex(changing(this.corners, 1))
  }

  private upload(): void {
    const { geometry, ownVertices } = this
    const added = this.vertexCount - ownVertices
    for (const { name, size } of added > 0 ? this.columns : []) {
      refresh(geometry.getAttribute(name) as BufferAttribute, ownVertices * size, added * size)
    }
    if (geometry.index) refresh(geometry.index, 0, this.cornerCount)
    geometry.setDrawRange(0, this.cornerCount)
  }
}

const at = (values: ArrayLike<number>, index: number): number => values[index] ?? 0
const squared = (x: number, y: number, z: number): number => x * x + y * y + z * z
const roomFor = (count: number): number => Math.ceil(count * GROWTH)

function copyInto<Values extends Float32Array | Uint32Array>(
  target: Values,
  source: Values,
): Values {
  target.set(source)
  return target
}

function changing(values: Float32Array | Uint32Array, size: number): BufferAttribute {
  return new BufferAttribute(values, size).setUsage(DynamicDrawUsage)
}

function refresh(attribute: BufferAttribute, start: number, count: number): void {
  attribute.clearUpdateRanges()
  attribute.addUpdateRange(start, count)
  attribute.needsUpdate = true
}
