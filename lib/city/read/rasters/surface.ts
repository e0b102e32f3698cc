// Work on grids of heights that are NaN where they have none.
import { clamp, mix } from '@/lib/geometry/numbers'

export interface Surface {
  columns: number
  rows: number
  heights: Float32Array
}

const SMOOTHING_SWEEPS = 4

export function hasGaps({ heights }: Surface): boolean {
  return heights.includes(NaN)
}

/**
 * Stretches a smooth skin over the gaps, from ever coarser copies of the surface. With a reach, it
 * goes about that many cells from what is known, and has the value `beyond` further out.
 */
export function fillGaps(surface: Surface, reach = { cells: Infinity, beyond: NaN }): void {
  const { columns, rows, heights } = surface
  if (!hasGaps(surface)) return
  const isGap = new Uint8Array(heights.length)
  for (let cell = 0; cell < heights.length; cell++)
    isGap[cell] = Number(Number.isNaN(heights[cell]))
  if (reach.cells <= 1 || heights.length === 1) {
    isGap.forEach((gap, cell) => gap && (heights[cell] = reach.beyond))
    return
  }

  const half = halved(surface)
  fillGaps(half, { ...reach, cells: reach.cells / 2 })
  for (let sweep = 0; sweep <= SMOOTHING_SWEEPS; sweep++) {
    for (let row = 0, cell = 0; row < rows; row++) {
      const [up, down] = [row > 0 ? columns : 0, row < rows - 1 ? columns : 0]
      for (let column = 0; column < columns; column++, cell++) {
        if (isGap[cell] === 0) continue
        const value =
          sweep === 0
            ? linearAt(half, column / 2 - 0.25, row / 2 - 0.25)
            : ((heights[column > 0 ? cell - 1 : cell] ?? 0) +
                (heights[column < columns - 1 ? cell + 1 : cell] ?? 0) +
                (heights[cell - up] ?? 0) +
                (heights[cell + down] ?? 0)) /
              4
        if (!Number.isNaN(value)) heights[cell] = value
      }
    }
  }
}

function halved({ columns, rows, heights }: Surface): Surface {
  const size = { columns: Math.ceil(columns / 2), rows: Math.ceil(rows / 2) }
  const totals = new Float32Array(size.columns * size.rows)
  const counts = new Uint8Array(totals.length)
  for (let row = 0, cell = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, cell++) {
      const height = heights[cell] ?? NaN
      if (Number.isNaN(height)) continue
      const to = (row >> 1) * size.columns + (column >> 1)
      totals[to] = (totals[to] ?? 0) + height
      counts[to] = (counts[to] ?? 0) + 1
    }
  }
  return { ...size, heights: totals.map((total, cell) => total / (counts[cell] ?? 0)) }
}

/** Marks the gaps that reach the edge, as against holes. */
export function openGaps({ columns, rows, heights }: Surface): Uint8Array {
  const isOpen = new Uint8Array(heights.length)
  const queue = new Int32Array(heights.length)
  let length = 0
  const reach = (cell: number): void => {
    if (isOpen[cell] !== 0 || !Number.isNaN(heights[cell])) return
    isOpen[cell] = 1
    queue[length++] = cell
  }
  for (let column = 0; column < columns; column++)
    [column, (rows - 1) * columns + column].forEach(reach)
  for (let row = 0; row < rows; row++) [row * columns, (row + 1) * columns - 1].forEach(reach)
  // A step off one side lands on the other, which is an edge too.
  for (let next = 0; next < length; next++) {
    const cell = queue[next] ?? 0
    reach(cell - 1)
    reach(cell + 1)
    reach(cell - columns)
    reach(cell + columns)
  }
  return isOpen
}

/** Between the posts, whose columns and rows are whole numbers. Past an edge, it is as at the edge. */
export function linearAt({ columns, rows, heights }: Surface, x: number, y: number): number {
  const across = clamp(x, 0, columns - 1)
  const down = clamp(y, 0, rows - 1)
  const [column, row] = [Math.floor(across), Math.floor(down)]
  const first = row * columns + column
  const right = across > column ? 1 : 0
  const second = down > row ? first + columns : first
  return mix(
    mix(heights[first] ?? NaN, heights[first + right] ?? NaN, across - column),
    mix(heights[second] ?? NaN, heights[second + right] ?? NaN, across - column),
    down - row,
  )
}

/** As `linearAt`, but with no creases. It never overshoots, so a cliff gets no ditch at its foot. */
export function cubicAt(surface: Surface, x: number, y: number): number {
  const across = clamp(x, 0, surface.columns - 1)
  const down = clamp(y, 0, surface.rows - 1)
  const row = Math.floor(down)
  return monotoneCubic(
    alongRow(surface, row - 1, across),
    alongRow(surface, row, across),
    alongRow(surface, row + 1, across),
    alongRow(surface, row + 2, across),
    down - row,
  )
}

function alongRow({ columns, rows, heights }: Surface, row: number, x: number): number {
  const column = Math.floor(x)
  const start = clamp(row, 0, rows - 1) * columns
  return monotoneCubic(
    heights[start + Math.max(column - 1, 0)] ?? NaN,
    heights[start + column] ?? NaN,
    heights[start + Math.min(column + 1, columns - 1)] ?? NaN,
    heights[start + Math.min(column + 2, columns - 1)] ?? NaN,
    x - column,
  )
}

/** From `from` to `to`, with slopes that are the harmonic means of the steps on either side. */
function monotoneCubic(
  before: number,
  from: number,
  to: number,
  after: number,
  share: number,
): number {
  const rise = to - from
  const start = (from - before) * rise > 0 ? (2 * (from - before) * rise) / (to - before) : 0
  const end = (after - to) * rise > 0 ? (2 * (after - to) * rise) / (after - from) : 0
  return (
    from + share * (start + share * (3 * rise - 2 * start - end + share * (start + end - 2 * rise)))
  )
}

/** Shaves off whatever is narrower than twice the radius, and keeps slopes and hollows as they are. */
export function shaveBumps({ columns, rows, heights }: Surface, radius: number): void {
  const line = new Float32Array(Math.max(columns, rows))
  function lowestAlong(start: number, stride: number, length: number, sign: number): void {
    for (let at = 0; at < length; at++) line[at] = sign * (heights[start + at * stride] ?? 0)
    for (let at = 0; at < length; at++) {
      let lowest = Infinity
      const last = Math.min(length - 1, at + radius)
      for (let near = Math.max(0, at - radius); near <= last; near++)
        lowest = Math.min(lowest, line[near] ?? 0)
      heights[start + at * stride] = sign * lowest
    }
  }
  for (const sign of [1, -1]) {
    for (let row = 0; row < rows; row++) lowestAlong(row * columns, 1, columns, sign)
    for (let column = 0; column < columns; column++) lowestAlong(column, columns, rows, sign)
  }
}
