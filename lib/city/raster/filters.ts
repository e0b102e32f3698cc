import { Grid } from './grid'

/** Close to a Gaussian blur with a standard deviation of `spreadM`, and as fast at any spread. */
export function blur(grid: Grid, spreadM: number): Grid {
  const radius = Math.max(1, Math.round((spreadM / grid.cellM) * Math.sqrt(1.5) - 0.5))
  const { width, height } = grid
  const result = new Grid(grid.frame, width)
  const turned = new Float32Array(width * height)
  blurAndTurn(grid.values, turned, width, radius)
  blurAndTurn(turned, result.values, height, radius)
  return result
}

/** Blurs each row with two running means, and writes it as a column. */
function blurAndTurn(from: Float32Array, to: Float32Array, width: number, radius: number): void {
  const height = from.length / width
  const [once, twice] = [new Float32Array(width), new Float32Array(width)]
  for (let row = 0; row < height; row++) {
    runningMean(from.subarray(row * width, (row + 1) * width), once, radius)
    runningMean(once, twice, radius)
    for (let column = 0; column < width; column++) to[column * height + row] = twice[column] ?? 0
  }
}

function runningMean(from: Float32Array, to: Float32Array, radius: number): void {
  const last = from.length - 1
  let total = (from[0] ?? 0) * radius
  for (let index = 0; index < radius; index++) total += from[Math.min(index, last)] ?? 0
  for (let index = 0; index <= last; index++) {
    total += from[Math.min(index + radius, last)] ?? 0
    to[index] = total / (2 * radius + 1)
    total -= from[Math.max(index - radius, 0)] ?? 0
  }
}

/** Gives each cell whose `known` is 0 the value of the known cells around it. */
export function fillFromSurroundings(grid: Grid, known: Grid): Grid {
  const filled = grid.map((value) => value)
  flood(known, (cell, from) => {
    filled.values[cell] = filled.get(from)
    return true
  })
  const softened = blur(filled, grid.cellM * 3)
  return filled.map((value, cell) => (known.get(cell) > 0 ? value : softened.get(cell)))
}

/** Spreads outward from the cells that are above 0, nearest first, for as long as `enter` agrees. */
export function flood(start: Grid, enter: (cell: number, from: number) => boolean): void {
  const isReached = new Uint8Array(start.values.length)
  const queue = new Int32Array(start.values.length)
  let length = 0
  const reach = (cell: number): void => {
    isReached[cell] = 1
    queue[length++] = cell
  }
  for (let cell = 0; cell < queue.length; cell++) if (start.get(cell) > 0) reach(cell)

  let from = 0
  const visit = (cell: number): void => {
    if (!isReached[cell] && enter(cell, from)) reach(cell)
  }
  for (let next = 0; next < length; next++) {
    from = queue[next] ?? 0
    start.eachNeighbour(from, visit)
  }
}

/** Metres from each cell of a mask to the nearest cell outside it. The map's edge is not outside. */
export function depthInside(mask: Grid): Grid {
  const { width, height, cellM } = mask
  const depth = mask.map((cover) => (cover > 0.5 ? mask.frame.widthM : 0))
  const sweep = (step: 1 | -1): void => {
    const at = (column: number, row: number): number =>
      column < 0 || column >= width ? Infinity : (depth.values[row * width + column] ?? Infinity)
    for (let row = step > 0 ? 0 : height - 1; row >= 0 && row < height; row += step) {
      for (let column = step > 0 ? 0 : width - 1; column >= 0 && column < width; column += step) {
        const here = at(column, row)
        if (here === 0) continue
        const straight = Math.min(at(column - step, row), at(column, row - step))
        const diagonal = Math.min(at(column - 1, row - step), at(column + 1, row - step))
        depth.values[row * width + column] = Math.min(
          here,
          straight + cellM,
          diagonal + cellM * Math.SQRT2,
        )
      }
    }
  }
  sweep(1)
  sweep(-1)
  return depth
}
