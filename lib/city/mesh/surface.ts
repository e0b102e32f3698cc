import type { Point } from '@/lib/city/geometry/point'
import { NumberList } from './number-list'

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
  readonly positions = new NumberList(Float32Array)
  readonly normals = new NumberList(Float32Array)
  readonly markings = new NumberList(Float32Array)
  /** Metres along the wall and above the ground. */
  readonly wallPlaces = new NumberList(Float32Array)
  readonly indices = new NumberList(Uint32Array)
  highest = 0

  add(face: Face, marking: Marking, along: (vertex: Vertex) => number = () => 0): void {
    const normal = normalOf(face)
    if (!normal) return
    const first = this.positions.length / 3
    for (const vertex of face) {
      this.positions.append(vertex)
      this.normals.append(normal)
      this.markings.append(marking)
      this.wallPlaces.append([along(vertex), vertex[1]])
      this.highest = Math.max(this.highest, vertex[1])
    }
    for (let corner = 2; corner < face.length; corner++) {
      this.indices.append([first, first + corner - 1, first + corner])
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
