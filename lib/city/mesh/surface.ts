import type { Point } from '@/lib/city/geometry/point'

export type Vertex = [x: number, y: number, z: number]
/** A convex polygon whose corners run anticlockwise when seen from outside. */
export type Face = Vertex[]
/** The value of the building attribute. */
export type Marking = [seed: number, eaves: number]

export function raised([x, z]: Point, y: number): Vertex {
  return [x, y, z]
}

/** Collects faces into the arrays of one indexed mesh. */
export class Surface {
  readonly positions: number[] = []
  readonly normals: number[] = []
  readonly markings: number[] = []
  /** Metres along the wall and above the ground. */
  readonly wallPlaces: number[] = []
  readonly indices: number[] = []
  highest = 0

  add(face: Face, marking: Marking, along: (vertex: Vertex) => number = () => 0): void {
    const normal = normalOf(face)
    if (!normal) return
    const first = this.positions.length / 3
    for (const vertex of face) {
      this.positions.push(...vertex)
      this.normals.push(...normal)
      this.markings.push(...marking)
      this.wallPlaces.push(along(vertex), vertex[1])
      this.highest = Math.max(this.highest, vertex[1])
    }
    for (let corner = 2; corner < face.length; corner++) {
      this.indices.push(first, first + corner - 1, first + corner)
    }
  }
}

export interface CityMesh {
  roofs: Surface
  walls: Surface
}

/** Newell's method, which copes with repeated corners. A face with no area has no normal. */
function normalOf(face: Face): Vertex | undefined {
  let [x, y, z] = [0, 0, 0]
  face.forEach((b, index) => {
    const a = face.at(index - 1) ?? b
    x += (a[1] - b[1]) * (a[2] + b[2])
    y += (a[2] - b[2]) * (a[0] + b[0])
    z += (a[0] - b[0]) * (a[1] + b[1])
  })
  const length = Math.hypot(x, y, z)
  return length > 1e-6 ? [x / length, y / length, z / length] : undefined
}
