import { Box3, Vector3, type BufferGeometry, type Vector3Like } from 'three'
import { trianglesOf } from './geometry'

const CELL_M = 30
const HEADROOM_M = 25
/** How fast the lowest height falls away beside a building, in metres for each metre. */
const SLOPE = 2

/** How low a camera may fly: a tent pitched over every roof, so that it rises and sinks smoothly. */
export class Airspace {
  /** The middle of each built cell, at the height of its highest roof. */
  private readonly peaks: Vector3[]

  constructor(roofs: BufferGeometry) {
    const cells = new Map<string, Vector3>()
    for (const { triangle } of trianglesOf(roofs)) {
      const { min, max } = new Box3().setFromPoints([triangle.a, triangle.b, triangle.c])
      for (let x = nearestCell(min.x); x <= nearestCell(max.x); x += CELL_M) {
        for (let z = nearestCell(min.z); z <= nearestCell(max.z); z += CELL_M) {
          const highest = cells.get(`${x} ${z}`)?.y ?? 0
          if (max.y > highest) cells.set(`${x} ${z}`, new Vector3(x, max.y, z))
        }
      }
    }
    this.peaks = [...cells.values()]
  }

  lowestAt(x: number, z: number): number {
    return this.peaks.reduce(
      (lowest, peak) => Math.max(lowest, lowestBeside(peak, CELL_M, x, z)),
      0,
    )
  }
}

/** How low a camera may fly at a place, for one roof that reaches `radiusM` around its peak. */
export function lowestBeside(peak: Vector3Like, radiusM: number, x: number, z: number): number {
  const beside = Math.max(0, Math.hypot(peak.x - x, peak.z - z) - radiusM)
  return peak.y + HEADROOM_M - beside * SLOPE
}

function nearestCell(metres: number): number {
  return Math.round(metres / CELL_M) * CELL_M
}
