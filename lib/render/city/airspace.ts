import type { BufferGeometry, Vector3Like } from 'three'
import { RoofIndex } from './roof-index'

const CELL_M = 30
const HEADROOM_M = 25
/** How fast the lowest height falls away beside a building, in metres for each metre. */
const SLOPE = 2

/** How low a camera may fly: a tent pitched over every roof, so that it rises and sinks smoothly. */
export class Airspace {
  readonly roofs: RoofIndex
  /** How many cells from a place the highest roof is still felt. */
  private readonly reach: number

  constructor(roofs: BufferGeometry) {
    this.roofs = new RoofIndex(roofs, CELL_M)
    this.reach = Math.ceil((this.roofs.highestY + HEADROOM_M) / SLOPE / CELL_M) + 2
  }

  lowestAt(x: number, z: number): number {
    const { reach, roofs } = this
    const [middleColumn, middleRow] = [roofs.cellOf(x), roofs.cellOf(z)]
    let lowest = 0
    for (let row = middleRow - reach; row <= middleRow + reach; row++) {
      for (let column = middleColumn - reach; column <= middleColumn + reach; column++) {
        const y = roofs.peakOf(column, row)
        if (y <= 0) continue
        const peak = { x: column * CELL_M, y, z: row * CELL_M }
        lowest = Math.max(lowest, lowestBeside(peak, CELL_M, x, z))
      }
    }
    return lowest
  }
}

/** How low a camera may fly at a place, for one roof that reaches `radiusM` around its peak. */
export function lowestBeside(peak: Vector3Like, radiusM: number, x: number, z: number): number {
  const beside = Math.max(0, Math.hypot(peak.x - x, peak.z - z) - radiusM)
  return peak.y + HEADROOM_M - beside * SLOPE
}
