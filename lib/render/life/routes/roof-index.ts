import Flatbush from 'flatbush'
import type { BufferGeometry } from 'three'
import type { PlanePoint } from '@/lib/geometry/point'
import { BUILDING } from '@/lib/render/city/geometry'

/** Triangles that follow each other lie together, and runs of them are far quicker to index. */
const CORNERS_A_RUN = 3 * 16

/** Tells where a city's buildings stand, from their roofs. Bridges and canopies do not count. */
export class RoofIndex {
  private readonly runs?: Flatbush
  private readonly corners: ArrayLike<number>
  private readonly positions: ArrayLike<number>

  constructor(private readonly roofs: BufferGeometry) {
    const corners = (this.corners = roofs.index?.array ?? [])
    this.positions = roofs.attributes.position?.array ?? []
    if (corners.length === 0) return
    this.runs = new Flatbush(Math.ceil(corners.length / CORNERS_A_RUN))
    for (let first = 0; first < corners.length; first += CORNERS_A_RUN) {
      let [minX, minZ, maxX, maxZ] = [Infinity, Infinity, -Infinity, -Infinity]
      for (let corner = first; corner < this.endOfRun(first); corner++) {
        minX = Math.min(minX, this.along(corner, 0))
        maxX = Math.max(maxX, this.along(corner, 0))
        minZ = Math.min(minZ, this.along(corner, 2))
        maxZ = Math.max(maxZ, this.along(corner, 2))
      }
      this.runs.add(minX, minZ, maxX, maxZ)
    }
    this.runs.finish()
  }

  /** Whether there is a roof over a place, higher than `y`. */
  covers([x, z]: PlanePoint, y: number): boolean {
    const sideOf = (from: number, to: number): number =>
      Math.sign(
        (this.along(from, 0) - x) * (this.along(to, 2) - z) -
          (this.along(from, 2) - z) * (this.along(to, 0) - x),
      )
    for (const run of this.runs?.search(x, z, x, z) ?? []) {
      const end = this.endOfRun(run * CORNERS_A_RUN)
      for (let a = run * CORNERS_A_RUN; a < end; a += 3) {
        const isInside = Math.abs(sideOf(a, a + 1) + sideOf(a + 1, a + 2) + sideOf(a + 2, a)) > 1
        if (!isInside || this.along(a, 1) < y) continue
        if (this.roofs.getAttribute(BUILDING).getY(this.corners[a] ?? 0) > 0) return true
      }
    }
    return false
  }

  private endOfRun(first: number): number {
    return Math.min(first + CORNERS_A_RUN, this.corners.length)
  }

  private along(corner: number, axis: number): number {
    return this.positions[(this.corners[corner] ?? 0) * 3 + axis] ?? 0
  }
}
