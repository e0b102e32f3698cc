import type { MapPoint } from '@/lib/protocol/answer'

export const GRID_SIZE = 128
/** In cells. */
const REACH = 12
/** The grid is square and the map 4:3, and a lone answer should be round on the ground. */
const CELL_WIDTH = 4 / 3
const WEIGHT = 1024

/** A bell that falls to nothing at its rim. Whole numbers, so that taking one away is exact. */
const BELL = Array.from({ length: REACH * REACH }, (_, squared) =>
  Math.round(WEIGHT * (1 - squared / (REACH * REACH)) ** 3),
)

const cellOf = (share: number): number => Math.min(GRID_SIZE - 1, Math.floor(share * GRID_SIZE))
const centreOf = (cell: number): number => (cell + 0.5) / GRID_SIZE

/** How thickly points lie over the map, row by row from the north-west. */
export class DensityGrid {
  readonly cells = new Int32Array(GRID_SIZE * GRID_SIZE)

  add({ u, v }: MapPoint, change: number): void {
    const [column, row] = [cellOf(u), cellOf(v)]
    const [left, right] = [Math.max(0, column - REACH), Math.min(GRID_SIZE - 1, column + REACH)]
    const [top, bottom] = [Math.max(0, row - REACH), Math.min(GRID_SIZE - 1, row + REACH)]
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const squared = Math.round(((x - column) * CELL_WIDTH) ** 2) + (y - row) ** 2
        if (squared >= BELL.length) continue
        const at = y * GRID_SIZE + x
        this.cells[at] = (this.cells[at] ?? 0) + change * (BELL[squared] ?? 0)
      }
    }
  }

  /** The densest cell, or `undefined` if there are no points. */
  peak(): { point: MapPoint; density: number } | undefined {
    const density = this.cells.reduce((most, cell) => Math.max(most, cell))
    if (density === 0) return undefined
    const at = this.cells.indexOf(density)
    const point = { u: centreOf(at % GRID_SIZE), v: centreOf(Math.floor(at / GRID_SIZE)) }
    return { point, density }
  }
}
