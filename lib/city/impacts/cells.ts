// The analysis grid, and which of its cells a shape takes.
import type { MapFrame } from '@/lib/city/model/map-frame'
import { cellsInside, type Grid } from '@/lib/city/raster/grid'
import type { BoundingBox } from '@/lib/geometry/box'
import type { Polyline } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { clamp } from '@/lib/geometry/numbers'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import type { Ring } from '@/lib/geometry/polygon'

const CELL_M = { finest: 2, usual: 4 }
const COLUMNS = { worthRefining: 500, most: 1280 }

/** Cells of 4 m, finer on a small map, and coarser only on one that is over 5 km wide. */
export function columnsFor({ widthM }: MapFrame): number {
  const fine = Math.min(widthM / CELL_M.finest, COLUMNS.worthRefining)
  // In fours, so that the rows too cover the map exactly.
  return 4 * Math.ceil(clamp(widthM / CELL_M.usual, fine, COLUMNS.most) / 4)
}

/** Visits the cells whose middles are inside some rings, by the even-odd rule. */
export function eachCellInside(
  grid: Grid,
  [outline = [], ...holes]: readonly Ring[],
  visit: (cell: number) => void,
): void {
  for (const cell of cellsInside([outline, ...holes], grid)) visit(cell)
}

/** Visits the cells that a box touches. Off the map, those are the nearest ones. */
function eachCellInBox(grid: Grid, box: BoundingBox, visit: (cell: number) => void): void {
  const [first, last] = [grid.cellAt([box.minX, box.minZ]), grid.cellAt([box.maxX, box.maxZ])]
  const across = (last % grid.width) - (first % grid.width)
  for (let start = first; start <= last; start += grid.width) {
    for (let cell = start; cell <= start + across; cell++) visit(cell)
  }
}

export function eachCellInDisc(
  grid: Grid,
  { at, radiusM }: { at: PlanePoint; radiusM: number },
  visit: (cell: number, awayM: number) => void,
): void {
  const [x, z] = at
  const box = { minX: x - radiusM, minZ: z - radiusM, maxX: x + radiusM, maxZ: z + radiusM }
  eachCellInBox(grid, box, (cell) => {
    const awayM = distance(grid.middleOf(cell), at)
    if (awayM <= radiusM) visit(cell, awayM)
  })
}

/** Visits every cell that a line passes. Each shares a side with the last, so nothing slips between. */
export function eachCellAlong(grid: Grid, line: Polyline, visit: (cell: number) => void): void {
  const { width } = grid
  for (const [from, to] of pairs(line)) {
    let cell = grid.cellAt(from)
    const last = grid.cellAt(to)
    const [east, south] = [to[0] - from[0], to[1] - from[1]]
    const offLine = (candidate: number): number => {
      const [x, z] = grid.middleOf(candidate)
      return Math.abs((x - from[0]) * south - (z - from[1]) * east)
    }
    for (visit(cell); cell !== last; visit(cell)) {
      const across = cell + Math.sign((last % width) - (cell % width))
      const down = cell + width * Math.sign(Math.floor(last / width) - Math.floor(cell / width))
      cell = down === cell || (across !== cell && offLine(across) <= offLine(down)) ? across : down
    }
  }
}

/** Visits the eight cells around one, or those of them that are on the map. */
export function eachCellAround(
  { width, values }: Grid,
  cell: number,
  visit: (neighbour: number) => void,
): void {
  const column = cell % width
  const [west, east] = [column > 0 ? -1 : 0, column < width - 1 ? 1 : 0]
  for (let middle = cell - width; middle <= cell + width; middle += width) {
    if (middle < 0 || middle >= values.length) continue
    for (let next = middle + west; next <= middle + east; next++) if (next !== cell) visit(next)
  }
}
