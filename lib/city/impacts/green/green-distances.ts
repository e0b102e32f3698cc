import { eachCellAround } from '@/lib/city/impacts/cells'
import type { Grid } from '@/lib/city/raster/grid'
import { times } from '@/lib/geometry/lists'

/** Half a hectare, less the hundredth that measuring it in cells may lose. */
const SMALLEST_SPACE_M2 = 4950
/** The distance on a map with no green space. */
const NO_SPACE_M = 9999
/** A cell is green if this much of it is. */
const GREEN_SHARE = 0.5
/** Rows to a green space, in a column that has none. */
const FAR = 0xffff

/**
 * The straight distance from each cell to a green space, by Felzenszwalb and Huttenlocher's exact
 * transform: first down each column, then along each row. An update redoes only the columns in which
 * a space has changed, and a row is redone only when it is next read.
 */
export class GreenDistances {
  /** 1 in the cells of spaces that are large enough. */
  private readonly spaces: Uint8Array
  private readonly rowsAway: Uint16Array
  /** Metres, for the rows that have been read. */
  private readonly rows: (Float32Array | undefined)[]

  /** `coverAt` says how much of a cell is green. Only in `changed` may it differ from `earlier`'s. */
  constructor(
    private readonly grid: Grid,
    coverAt: (cell: number) => number,
    earlier?: { distances: GreenDistances; changed: readonly number[] },
  ) {
    const cells = grid.values.length
    this.spaces = earlier?.distances.spaces.slice() ?? new Uint8Array(cells)
    this.rowsAway = earlier?.distances.rowsAway.slice() ?? new Uint16Array(cells).fill(FAR)
    this.rows = earlier?.distances.rows.slice() ?? times(grid.height, () => undefined)

    const isColumnStale = new Uint8Array(grid.width)
    const measure = areaMeasurer(grid, coverAt, (cell, isSpace) => {
      if (this.spaces[cell] !== Number(isSpace)) isColumnStale[cell % grid.width] = 1
      this.spaces[cell] = Number(isSpace)
    })
    if (!earlier) for (let cell = 0; cell < cells; cell++) measure(cell)
    for (const cell of earlier?.changed ?? []) {
      measure(cell)
      eachCellAround(grid, cell, measure)
    }
    isColumnStale.forEach((isStale, column) => isStale && this.measureColumn(column))
  }

  metresAt(cell: number): number {
    const row = Math.floor(cell / this.grid.width)
    return (this.rows[row] ??= this.measureRow(row))[cell % this.grid.width] ?? NO_SPACE_M
  }

  private measureColumn(column: number): void {
    const { spaces, rowsAway } = this
    const { width, height } = this.grid
    const fromNorth = new Uint16Array(height)
    for (let row = 0, away = FAR; row < height; row++) {
      fromNorth[row] = away = spaces[row * width + column] ? 0 : Math.min(FAR, away + 1)
    }
    for (let row = height - 1, away = FAR; row >= 0; row--) {
      away = Math.min(fromNorth[row] ?? FAR, away + 1)
      if (rowsAway[row * width + column] !== away) this.rows[row] = undefined
      rowsAway[row * width + column] = away
    }
  }

  /** Each column's squared distance is a parabola along the row, and the lowest of them counts. */
  private measureRow(row: number): Float32Array {
    const { width, cellM } = this.grid
    const rowsAway = this.rowsAway.subarray(row * width, (row + 1) * width)
    const squared = (from: number, to: number): number =>
      (from - to) * (from - to) + (rowsAway[to] ?? 0) * (rowsAway[to] ?? 0)
    const lowest: number[] = []
    const starts: number[] = []
    for (let column = 0; column < width; column++) {
      if (rowsAway[column] === FAR) continue
      let start = -Infinity
      for (let last = lowest.at(-1); last !== undefined; last = lowest.at(-1)) {
        start = (squared(0, column) - squared(0, last)) / (2 * (column - last))
        if (start > (starts.at(-1) ?? 0)) break
        lowest.pop()
        starts.pop()
      }
      lowest.push(column)
      starts.push(start)
    }
    const metres = new Float32Array(width).fill(NO_SPACE_M)
    for (let column = 0, piece = 0; column < width && lowest.length > 0; column++) {
      while ((starts[piece + 1] ?? Infinity) < column) piece++
      metres[column] = Math.sqrt(squared(column, lowest[piece] ?? 0)) * cellM
    }
    return metres
  }
}

/** Returns a function that measures the green area at a cell, once, and tells each of its cells if it is large enough. */
function areaMeasurer(
  grid: Grid,
  coverAt: (cell: number) => number,
  tell: (cell: number, isSpace: boolean) => void,
): (cell: number) => void {
  const lastAreas = new Uint32Array(grid.values.length)
  let [area, coveredCells] = [0, 0]
  let cells: number[] = []
  const reach = (cell: number): void => {
    if (lastAreas[cell] === area) return
    lastAreas[cell] = area
    // The partly green cells around an area add to its size, but join it to nothing.
    const cover = coverAt(cell)
    coveredCells += cover
    if (cover >= GREEN_SHARE) cells.push(cell)
  }
  return (first) => {
    if (coverAt(first) < GREEN_SHARE) return tell(first, false)
    if (lastAreas[first] !== 0) return
    area++
    cells = []
    coveredCells = 0
    reach(first)
    for (const cell of cells) eachCellAround(grid, cell, reach)
    const isSpace = coveredCells * grid.cellM ** 2 >= SMALLEST_SPACE_M2
    for (const cell of cells) tell(cell, isSpace)
  }
}
