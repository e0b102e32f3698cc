import { Box3, type BufferGeometry } from 'three'
import { BUILDING, trianglesOf } from '@/lib/render/city/geometry'

const CELL_M = 3
/** How the city's mesh marks a bridge. */
const [BRIDGE_NUMBER, BRIDGE_EAVES] = [0.5, 0]

const cellOf = (metres: number): number => Math.round(metres / CELL_M)
const keyOf = (column: number, row: number): number => column * 2 ** 16 + row

/** How high the road is, where bridges lift it off the flat ground. */
export class Decks {
  private readonly heights = new Map<number, number>()

  constructor(roofs: BufferGeometry) {
    const marks = roofs.getAttribute(BUILDING)
    for (const { corners, triangle } of trianglesOf(roofs)) {
      if (marks.getX(corners[0]) !== BRIDGE_NUMBER || marks.getY(corners[0]) !== BRIDGE_EAVES)
        continue
      const { min, max } = new Box3().setFromPoints([triangle.a, triangle.b, triangle.c])
      for (let column = cellOf(min.x); column <= cellOf(max.x); column++) {
        for (let row = cellOf(min.z); row <= cellOf(max.z); row++) {
          const key = keyOf(column, row)
          this.heights.set(key, Math.max(max.y, this.heights.get(key) ?? 0))
        }
      }
    }
  }

  heightAt(east: number, south: number): number {
    return this.heights.get(keyOf(cellOf(east), cellOf(south))) ?? 0
  }
}
