import type { Grid } from './grid'

/**
 * The least cost of getting to each cell from any of the starts, given what each cell costs to
 * cross. This is the fast marching method, whose fronts are round where a graph's would be square.
 */
export function travelTime(costs: Grid, starts: readonly number[]): Grid {
  const { width } = costs
  const times = costs.map(() => Infinity)
  const isSettled = new Uint8Array(times.values.length)
  const front = new CellQueue()
  for (const cell of starts) {
    times.values[cell] = 0
    front.push(cell, 0)
  }

  const known = (cell: number): number => (isSettled[cell] ? times.get(cell) : Infinity)
  const update = (cell: number): void => {
    const cost = costs.get(cell)
    if (isSettled[cell] || cost === Infinity) return
    const column = cell % width
    const west = column > 0 ? known(cell - 1) : Infinity
    const east = column < width - 1 ? known(cell + 1) : Infinity
    const across = Math.min(west, east)
    const down = Math.min(known(cell - width), known(cell + width))
    const gap = Math.abs(across - down)
    const time =
      gap < cost
        ? (across + down + Math.sqrt(2 * cost ** 2 - gap ** 2)) / 2
        : Math.min(across, down) + cost
    if (time >= times.get(cell)) return
    times.values[cell] = time
    front.push(cell, time)
  }

  for (let cell = front.pop(); cell !== undefined; cell = front.pop()) {
    if (isSettled[cell]) continue
    isSettled[cell] = 1
    times.eachNeighbour(cell, update)
  }
  return times
}

/** A binary heap that hands out the cell with the lowest time. */
class CellQueue {
  private readonly cells: number[] = []
  private readonly times: number[] = []

  push(cell: number, time: number): void {
    let slot = this.cells.length
    while (slot > 0 && this.timeAt((slot - 1) >> 1) > time)
      slot = this.moveTo(slot, (slot - 1) >> 1)
    this.cells[slot] = cell
    this.times[slot] = time
  }

  pop(): number | undefined {
    const [first] = this.cells
    const cell = this.cells.pop() ?? 0
    const time = this.times.pop() ?? 0
    if (this.cells.length === 0) return first

    let slot = 0
    for (let left = 1; left < this.cells.length; left = slot * 2 + 1) {
      const child = this.timeAt(left + 1) < this.timeAt(left) ? left + 1 : left
      if (this.timeAt(child) >= time) break
      slot = this.moveTo(slot, child)
    }
    this.cells[slot] = cell
    this.times[slot] = time
    return first
  }

  private timeAt(slot: number): number {
    return this.times[slot] ?? Infinity
  }

  /** Returns the slot that has become free. */
  private moveTo(slot: number, from: number): number {
    this.cells[slot] = this.cells[from] ?? 0
    this.times[slot] = this.timeAt(from)
    return from
  }
}
