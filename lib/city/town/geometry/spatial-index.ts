import type { Point } from './point'
import { extentOf } from './ring'

const CELL_M = 24
const COLUMN_STRIDE = 4096
const MARGIN_M = 0.01

type Bounds = [west: number, east: number, south: number, north: number]

function boundsOf(points: Point[]): Bounds {
  const [[west, east], [south, north]] = [extentOf(points, [1, 0]), extentOf(points, [0, 1])]
  return [west - MARGIN_M, east + MARGIN_M, south - MARGIN_M, north + MARGIN_M]
}

function meet(a: Bounds, b: Bounds): boolean {
  return a[0] < b[1] && b[0] < a[1] && a[2] < b[3] && b[2] < a[3]
}

function cellsOf([west, east, south, north]: Bounds): number[] {
  const cells: number[] = []
  for (let column = Math.floor(west / CELL_M); column * CELL_M <= east; column++) {
    for (let row = Math.floor(south / CELL_M); row * CELL_M <= north; row++) {
      cells.push(column * COLUMN_STRIDE + row)
    }
  }
  return cells
}

/** Finds the items whose bounding boxes meet that of a shape. */
export class SpatialIndex<T> {
  readonly #cells = new Map<number, { item: T; bounds: Bounds }[]>()

  add(shape: Point[], item: T): void {
    const entry = { item, bounds: boundsOf(shape) }
    for (const cell of cellsOf(entry.bounds)) {
      const entries = this.#cells.get(cell) ?? []
      entries.push(entry)
      this.#cells.set(cell, entries)
    }
  }

  near(shape: Point[]): T[] {
    const bounds = boundsOf(shape)
    const found = new Set<T>()
    for (const cell of cellsOf(bounds)) {
      for (const entry of this.#cells.get(cell) ?? []) {
        if (meet(bounds, entry.bounds)) found.add(entry.item)
      }
    }
    return [...found]
  }
}
