import { MAP_ASPECT, type MapFrame } from '@/lib/city/model/map-frame'
import { addTo } from '@/lib/geometry/lists'
import { clamp, mix } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { edges, type Polygon } from '@/lib/geometry/polygon'

/** One number for each cell of the map, row by row from the north-west corner. */
export class Grid {
  readonly height: number
  readonly cellM: number
  readonly values: Float32Array

  constructor(
    readonly frame: MapFrame,
    readonly width: number,
  ) {
    this.height = Math.round(width / MAP_ASPECT)
    this.cellM = frame.widthM / width
    this.values = new Float32Array(width * this.height)
  }

  get(cell: number): number {
    return this.values[cell] ?? 0
  }

  add(cell: number, amount: number): void {
    this.values[cell] = this.get(cell) + amount
  }

  /** The cell under a point, or the nearest one if the point is off the map. */
  cellAt([x, z]: PlanePoint): number {
    const column = clamp(Math.floor(x / this.cellM + this.width / 2), 0, this.width - 1)
    const row = clamp(Math.floor(z / this.cellM + this.height / 2), 0, this.height - 1)
    return row * this.width + column
  }

  middleOf(cell: number): PlanePoint {
    const column = cell % this.width
    const row = Math.floor(cell / this.width)
    return [
      (column + 0.5 - this.width / 2) * this.cellM,
      (row + 0.5 - this.height / 2) * this.cellM,
    ]
  }

  /** How much the value rises from one cell to the next, eastward and southward. */
  slope(cell: number): PlanePoint {
    const column = cell % this.width
    const here = this.get(cell)
    const west = column > 0 ? this.get(cell - 1) : here
    const east = column < this.width - 1 ? this.get(cell + 1) : here
    const north = this.values[cell - this.width] ?? here
    const south = this.values[cell + this.width] ?? here
    return [(east - west) / 2, (south - north) / 2]
  }

  /** Visits the cells to the west, east, north and south. */
  eachNeighbour(cell: number, visit: (neighbour: number) => void): void {
    const column = cell % this.width
    if (column > 0) visit(cell - 1)
    if (column < this.width - 1) visit(cell + 1)
    if (cell >= this.width) visit(cell - this.width)
    if (cell + this.width < this.values.length) visit(cell + this.width)
  }

  map(change: (value: number, cell: number) => number): Grid {
    const result = new Grid(this.frame, this.width)
    for (let cell = 0; cell < this.values.length; cell++) {
      result.values[cell] = change(this.get(cell), cell)
    }
    return result
  }

  /** The same field in finer cells, interpolated between the middles of these. */
  enlarged(width: number): Grid {
    const result = new Grid(this.frame, width)
    const scale = this.width / width
    for (let row = 0; row < result.height; row++) {
      const y = clamp((row + 0.5) * scale - 0.5, 0, this.height - 1)
      const above = Math.min(Math.floor(y), this.height - 2)
      for (let column = 0; column < width; column++) {
        const x = clamp((column + 0.5) * scale - 0.5, 0, this.width - 1)
        const left = Math.min(Math.floor(x), this.width - 2)
        const cell = above * this.width + left
        const upper = mix(this.get(cell), this.get(cell + 1), x - left)
        const lower = mix(this.get(cell + this.width), this.get(cell + this.width + 1), x - left)
        result.values[row * width + column] = mix(upper, lower, y - above)
      }
    }
    return result
  }
}

/** The cells whose middles lie inside a polygon. */
export function cellsInside(polygon: Polygon, { width, height, cellM }: Grid): number[] {
  const columnAt = (x: number): number => x / cellM + (width - 1) / 2
  const rowAt = (z: number): number => z / cellM + (height - 1) / 2
  const crossings = new Map<number, number[]>()
  for (const [a, b] of polygon.flatMap(edges)) {
    const [from, to] = [rowAt(a[1]), rowAt(b[1])]
    const end = Math.min(height, Math.max(from, to))
    for (let row = Math.max(0, Math.ceil(Math.min(from, to))); row < end; row++) {
      addTo(crossings, row, columnAt(mix(a[0], b[0], (row - from) / (to - from))))
    }
  }

  const cells: number[] = []
  for (const [row, columns] of crossings) {
    columns.sort((a, b) => a - b)
    for (let pair = 0; pair < columns.length; pair += 2) {
      const last = Math.min(width - 1, columns[pair + 1] ?? -1)
      for (let column = Math.max(0, Math.ceil(columns[pair] ?? 0)); column <= last; column++) {
        cells.push(row * width + column)
      }
    }
  }
  return cells
}
