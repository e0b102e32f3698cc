import {
  BufferAttribute,
  BufferGeometry,
  DynamicDrawUsage,
  type Sphere,
  type TypedArray,
  type Vector3,
} from 'three'

/** How far the eye may drift before the edges are cut anew, as a share of its way to the nearest. */
const DRIFT = 0.15
/** Nothing counts as nearer, which bounds the cutting. */
const NEAREST_M = 1
const GROWTH = 1.5

interface VertexAttribute {
  name: string
  size: number
  normalized: boolean
  values: TypedArray
}

/**
 * A mesh whose edges are halved until each looks short from the eye, so that a lens can bend them.
 * Whether an edge is halved depends on that edge alone, so neighbours agree and no cracks open.
 */
export class TessellatedMesh {
  geometry = new BufferGeometry()
  private readonly columns: VertexAttribute[]
  private readonly triangles: ArrayLike<number>
  private readonly bounds: Sphere | null
  private readonly ownVertices: number
  private positions: TypedArray = new Float32Array()
  private corners = new Uint32Array()
  private vertexCount = 0
  private cornerCount = 0
  private cutFor?: { eye: Vector3; widest: number; reachM: number }

  constructor(source: BufferGeometry) {
    this.triangles = source.index?.array ?? []
    this.bounds = source.boundingSphere
    this.ownVertices = source.attributes.position?.count ?? 0
    this.columns = Object.entries(source.attributes).map(
      ([name, { itemSize, normalized, array }]) => ({
        name,
        size: itemSize,
        normalized,
        values: array,
      }),
    )
    this.reserve(this.ownVertices, this.triangles.length)
  }

  /** `widest` is the angle that an edge may span, in radians. `geometry` may be replaced. */
  fit(eye: Vector3, widest: number): void {
    TessellatedMesh.fitTogether([this], eye, widest)
  }

  /** For meshes that share edges, which must all be cut for one eye. */
  static fitTogether(meshes: readonly TessellatedMesh[], eye: Vector3, widest: number): void {
    const isFit = ({ cutFor }: TessellatedMesh): boolean =>
      cutFor?.widest === widest && cutFor.eye.distanceTo(eye) <= cutFor.reachM
    if (!meshes.every(isFit)) for (const mesh of meshes) mesh.cut(eye, widest)
  }

  private cut(eye: Vector3, widest: number): void {
    const { triangles } = this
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
    this.geometry = Object.assign(new BufferGeometry(), { boundingSphere: this.bounds })
    for (const column of this.columns) {
      const { name, size, normalized } = column
      if (vertices > 0) column.values = grownTo(column.values, roomFor(vertices) * size)
      if (name === 'position') this.positions = column.values
      this.geometry.setAttribute(name, changing(column.values, size, normalized))
    }
    if (corners > 0) this.corners = grownTo(this.corners, roomFor(corners))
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

function grownTo<Values extends TypedArray>(values: Values, length: number): Values {
  const larger = new (values.constructor as new (length: number) => Values)(length)
  larger.set(values)
  return larger
}

function changing(values: TypedArray, size: number, normalized = false): BufferAttribute {
  return new BufferAttribute(values, size, normalized).setUsage(DynamicDrawUsage)
}

function refresh(attribute: BufferAttribute, start: number, count: number): void {
  attribute.clearUpdateRanges()
  attribute.addUpdateRange(start, count)
  attribute.needsUpdate = true
}
