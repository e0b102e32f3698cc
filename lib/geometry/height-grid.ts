import { clamp } from './numbers'

/** Posts that are evenly spaced, and centred on the middle of the map. */
export interface GridShape {
  columns: number
  rows: number
  /** From one post to the next. The outermost posts stand on the edges of what is covered. */
  spacingM: number
}

/** The height of the ground, in metres at each post, row by row from the north-west. */
export class HeightGrid implements GridShape {
  readonly columns: number
  readonly rows: number
  readonly spacingM: number

  constructor(
    { columns, rows, spacingM }: GridShape,
    readonly heights = new Float32Array(columns * rows),
  ) {
    this.columns = columns
    this.rows = rows
    this.spacingM = spacingM
  }

  static from(shape: GridShape, heightAt: (x: number, z: number) => number): HeightGrid {
    const grid = new HeightGrid(shape)
    for (let row = 0; row < grid.rows; row++) {
      for (let column = 0; column < grid.columns; column++) {
        grid.heights[row * grid.columns + column] = heightAt(grid.xOf(column), grid.zOf(row))
      }
    }
    return grid
  }

  xOf(column: number): number {
    return (column - (this.columns - 1) / 2) * this.spacingM
  }

  zOf(row: number): number {
    return (row - (this.rows - 1) / 2) * this.spacingM
  }

  /** Bilinear between the posts. Past an edge, it is the height at that edge. */
  heightAt(x: number, z: number): number {
    const { columns, rows, spacingM, heights } = this
    const across = clamp(x / spacingM + (columns - 1) / 2, 0, columns - 1)
    const down = clamp(z / spacingM + (rows - 1) / 2, 0, rows - 1)
    const column = Math.min(Math.floor(across), columns - 2)
    const row = Math.min(Math.floor(down), rows - 2)
    const along = (post: number): number => {
      const west = heights[post] ?? 0
      return west + ((heights[post + 1] ?? 0) - west) * (across - column)
    }
    const north = along(row * columns + column)
    return north + (along((row + 1) * columns + column) - north) * (down - row)
  }
}
