import { BufferGeometry, Float32BufferAttribute, type Vector3Tuple, type Vector4Tuple } from 'three'
import { times } from '@/lib/geometry/lists'

/** Builds a small model. Each corner has a `part`: four numbers that its shader gives a meaning. */
export class ModelBuilder {
  private readonly positions: number[] = []
  private readonly parts: number[] = []
  private readonly faces: number[] = []

  /** A smooth skin over closed rings. Seen from the last ring, each runs anticlockwise. */
  loft(rings: readonly Vector3Tuple[][], part: Vector4Tuple): this {
    for (const [level, ring] of rings.entries()) {
      const first = this.corners(ring, () => part)
      for (let side = 0; level > 0 && side < ring.length; side++) {
        const [here, next] = [first + side, first + ((side + 1) % ring.length)]
        this.faces.push(here - ring.length, next - ring.length, next)
        this.faces.push(here - ring.length, next, here)
      }
    }
    return this
  }

  /** A fan of triangles round the first point, which run anticlockwise as seen from the front. */
  fan(points: readonly Vector3Tuple[], partOf: (corner: number) => Vector4Tuple): this {
    const first = this.corners(points, partOf)
    for (let corner = 2; corner < points.length; corner++)
      this.faces.push(first, first + corner - 1, first + corner)
    return this
  }

  finish(): BufferGeometry {
    const geometry = new BufferGeometry()
      .setIndex(this.faces)
      .setAttribute('position', new Float32BufferAttribute(this.positions, 3))
      .setAttribute('part', new Float32BufferAttribute(this.parts, 4))
    geometry.computeVertexNormals()
    return geometry
  }

  private corners(
    points: readonly Vector3Tuple[],
    partOf: (corner: number) => Vector4Tuple,
  ): number {
    const first = this.positions.length / 3
    this.positions.push(...points.flat())
    this.parts.push(...times(points.length, partOf).flat())
    return first
  }
}

/** A level ellipse, anticlockwise from above. */
export function levelRing(
  [x, y, z]: Vector3Tuple,
  sides: number,
  wide: number,
  deep = wide,
): Vector3Tuple[] {
  return times(sides, (side) => {
    const angle = ((side + 0.5) / sides) * 2 * Math.PI
    return [x + Math.sin(angle) * wide, y, z + Math.cos(angle) * deep]
  })
}

export const SQUARE = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
] as const
