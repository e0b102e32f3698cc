import type { Point } from '@/lib/city/geometry/point'
import { areaVector, type Vertex } from '@/lib/city/geometry/space'
import { NumberList } from './number-list'

export type { Vertex }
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

/** A face with no area has no normal. */
function normalOf(face: Face): Vertex | undefined {
  const [x, y, z] = areaVector(face)
  const length = Math.hypot(x, y, z)
  return length > 5e-7 ? [x / length, y / length, z / length] : undefined
}
