import { BufferGeometry, Float32BufferAttribute } from 'three'
import { edges, ringArea, type Ring } from '@/lib/geometry/polygon'
import { areaVector, raised, type Vertex } from '@/lib/geometry/space'

/** A face's attributes besides its position and normal, for the whole face or for each corner. */
export type FaceValues = Record<string, number[] | ((corner: Vertex, at: number) => number[])>

/** Collects convex faces into one geometry. All must have the same attributes. */
export class FaceList {
  private readonly columns = new Map<string, number[]>()
  private readonly index: number[] = []
  private vertices = 0

  /** The corners run anticlockwise, as seen from the front. */
  add(corners: readonly Vertex[], values: FaceValues): void {
    const normal = areaVector([...corners])
    const length = Math.hypot(...normal) || 1
    const all: FaceValues = {
      ...values,
      position: (corner) => corner,
      normal: normal.map((part) => part / length),
    }
    for (const [name, value] of Object.entries(all)) {
      const column = this.columns.get(name) ?? []
      this.columns.set(name, column)
      corners.forEach((corner, at) =>
        column.push(...(Array.isArray(value) ? value : value(corner, at))),
      )
    }
    for (let corner = 2; corner < corners.length; corner++) {
      this.index.push(this.vertices, this.vertices + corner - 1, this.vertices + corner)
    }
    this.vertices += corners.length
  }

  /** A level face that looks up. */
  addTop(ring: Ring, y: number, values: FaceValues): void {
    this.add(
      clockwise(ring)
        .map((point) => raised(point, y))
        .reverse(),
      values,
    )
  }

  /** Upright faces around a ring. Each starts at its lower left corner, as seen from outside. */
  addSides(ring: Ring, [bottom, top]: [number, number], values: FaceValues): void {
    for (const [right, left] of edges(clockwise(ring))) {
      const corners = [
        raised(left, bottom),
        raised(right, bottom),
        raised(right, top),
        raised(left, top),
      ]
      this.add(corners, values)
    }
  }

  addBox(ring: Ring, span: [bottom: number, top: number], values: FaceValues): void {
    this.addSides(ring, span, values)
    this.addTop(ring, span[1], values)
  }

  toGeometry(): BufferGeometry {
    const geometry = new BufferGeometry().setIndex(this.index)
    for (const [name, column] of this.columns) {
      geometry.setAttribute(name, new Float32BufferAttribute(column, column.length / this.vertices))
    }
    return geometry
  }
}

/** As seen on the map, from above. */
export const clockwise = (ring: Ring): Ring => (ringArea(ring) > 0 ? ring : ring.toReversed())
