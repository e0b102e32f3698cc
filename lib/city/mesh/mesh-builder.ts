import { areaVector, type Vertex } from '@/lib/geometry/space'

export type { Vertex }
/** A convex polygon whose corners run anticlockwise when seen from outside. */
export type MeshFace = Vertex[]
/** The value of the building attribute. */
export type Marking = [seed: number, eaves: number]

/** Collects faces into the arrays of one indexed mesh. */
export class MeshBuilder {
  readonly positions = new NumberList(Float32Array)
  readonly normals = new NumberList(Float32Array)
  readonly markings = new NumberList(Float32Array)
  readonly placements = new NumberList(Float32Array)
  /** Metres along the wall and above the floor. */
  readonly wallPlaces = new NumberList(Float32Array)
  readonly finishes = new NumberList(Float32Array)
  readonly indices = new NumberList(Uint32Array)
  /** How long the arrays were at each border between tiles. */
  readonly cuts = [{ vertices: 0, indices: 0 }]
  highest = 0
  /** Of the faces that are added next, whose heights count from its floor. */
  placement: [building: number, floor: number] = [-1, 0]
  /** Of the faces that are added next: a packed `Finish`. */
  finish = 0

  get verticesInTile(): number {
    return this.positions.length / 3 - (this.cuts.at(-1)?.vertices ?? 0)
  }

  endTile(): void {
    this.cuts.push({ vertices: this.positions.length / 3, indices: this.indices.length })
  }

  add(face: MeshFace, marking: Marking, along: (vertex: Vertex) => number = () => 0): void {
    const normal = normalOf(face)
    if (!normal) return
    const first = this.positions.length / 3
    for (const vertex of face) {
      const y = vertex[1] + this.placement[1]
      this.positions.append([vertex[0], y, vertex[2]])
      this.placements.append(this.placement)
      this.finishes.append([this.finish])
      this.normals.append(normal)
      this.markings.append(marking)
      this.wallPlaces.append([along(vertex), vertex[1]])
      this.highest = Math.max(this.highest, y)
    }
    for (let corner = 2; corner < face.length; corner++) {
      this.indices.append([first, first + corner - 1, first + corner])
    }
  }
}

export interface CityMesh {
  roofs: MeshBuilder
  walls: MeshBuilder
}

/** A face with no area has no normal. */
function normalOf(face: MeshFace): Vertex | undefined {
  const [x, y, z] = areaVector(face)
  const length = Math.hypot(x, y, z)
  return length > 5e-7 ? [x / length, y / length, z / length] : undefined
}

type Storage = Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>

/** A typed array that grows. A city has millions of numbers, too many for plain arrays. */
class NumberList {
  length = 0
  private storage: Storage

  constructor(private readonly Kind: new (length: number) => Storage) {
    this.storage = new Kind(1024)
  }

  append(values: readonly number[]): void {
    if (this.length + values.length > this.storage.length) {
      const larger = new this.Kind((this.length + values.length) * 2)
      larger.set(this.storage)
      this.storage = larger
    }
    for (const value of values) this.storage[this.length++] = value
  }

  get values(): Storage {
    return this.storage.subarray(0, this.length)
  }
}
