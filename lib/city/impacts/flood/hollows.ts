// Where rain collects: the hollows of the ground, and how they spill into each other and merge.
import type { CityLayout } from '@/lib/city/impacts/layout'
import type { Grid } from '@/lib/city/raster/grid'
import { isOnEdge } from './waters'

/** A pit, or two hollows that have filled to the pass between them and become one. */
export interface Hollow {
  /** Its place in `Drainage.hollows`. */
  index: number
  halves?: [Hollow, Hollow]
  /** The hollow that it is a half of. */
  whole?: Hollow
  /** The height of its lowest pass. */
  brimM: number
  /** The pit that its overflow runs to. */
  spillsTo?: Hollow
  /** The cells under its brim that are not under those of its halves. */
  cells: number[]
}

interface HollowPass {
  between: [Hollow, Hollow]
  heightM: number
}

const UNKNOWN = -1

/**
 * Buildings are not in it. Cells cannot see the gates and gaps that rain finds, and every block on
 * a slope would be a dam.
 */
export class Drainage {
  /** Halves come before their wholes. The first is no hollow, but the waters and the map's edge. */
  readonly hollows: Hollow[] = []
  /** The hollows that are not a half of any. Each spills towards those before it. */
  readonly outermost: Hollow[] = []
  /** The ground, with the walls on it. */
  readonly heights: Float32Array
  /** For each cell, the index of the pit that it drains to. */
  readonly pitOf: Int32Array

  constructor({ ground, wallTops }: CityLayout, isOutlet: Uint8Array) {
    this.heights = ground.values.slice()
    for (const [cell, topM] of wallTops) this.heights[cell] = topM
    this.pitOf = new Int32Array(this.heights.length).fill(UNKNOWN)
    const outside = this.add()
    const downhill = this.followDownhill(ground, isOutlet)
    this.merge(this.findPasses(ground), outside)
    this.shareOutCells(downhill)
  }

  private add(halves?: [Hollow, Hollow]): Hollow {
    const hollow = { index: this.hollows.length, halves, brimM: -Infinity, cells: [] }
    this.hollows.push(hollow)
    return hollow
  }

  /** Fills in `pitOf`. Returns the cell that each drains to, and the cells with those first. */
  private followDownhill(grid: Grid, isOutlet: Uint8Array): Record<'next' | 'order', Int32Array> {
    const { pitOf } = this
    const [next, order] = [new Int32Array(pitOf.length), new Int32Array(pitOf.length)]
    const steps = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => row * grid.width + column))
    const path: number[] = []
    let ordered = 0
    for (let start = 0; start < pitOf.length; start++) {
      let cell = start
      while (pitOf[cell] === UNKNOWN) {
        const leaves = isOutlet[cell] === 1 || isOnEdge(grid, cell)
        const lower = leaves ? cell : this.steepestFrom(cell, steps)
        next[cell] = lower
        path.push(cell)
        if (lower === cell) pitOf[cell] = leaves ? 0 : this.add().index
        cell = lower
      }
      for (let above = path.pop(); above !== undefined; above = path.pop()) {
        pitOf[above] = pitOf[cell] ?? 0
        order[ordered++] = above
      }
    }
    return { next, order }
  }

  /** On level ground it is an earlier cell, so that a plain has one pit and not thousands. */
  private steepestFrom(cell: number, steps: readonly number[]): number {
    const { heights } = this
    const hereM = heights[cell] ?? 0
    let lowest = cell
    let steepest = -1
    for (let way = 0; way < steps.length; way++) {
      const next = cell + (steps[way] ?? 0)
      const slope = (hereM - (heights[next] ?? 0)) * (way % 2 === 0 ? Math.SQRT1_2 : 1)
      if (slope > steepest && (slope > 0 || (slope === 0 && next < cell))) {
        steepest = slope
        lowest = next
      }
    }
    return lowest
  }

  /** The lowest pass between each two pits whose land meets, lowest first. */
  private findPasses({ width }: Grid): HollowPass[] {
    const { pitOf, heights, hollows } = this
    const passes = new Map<number, HollowPass>()
    // A step that wraps round joins two cells on the edge, which both drain to the outside.
    for (const step of [1, width - 1, width, width + 1]) {
      for (let cell = 0; cell + step < pitOf.length; cell++) {
        const here = pitOf[cell] ?? 0
        const there = pitOf[cell + step] ?? 0
        if (here === there) continue
        const key = Math.min(here, there) * hollows.length + Math.max(here, there)
        const heightM = Math.max(heights[cell] ?? 0, heights[cell + step] ?? 0)
        const [one, other, known] = [hollows[here], hollows[there], passes.get(key)]
        if (known) known.heightM = Math.min(known.heightM, heightM)
        else if (one && other) passes.set(key, { between: [one, other], heightM })
      }
    }
    return [...passes.values()].sort((a, b) => a.heightM - b.heightM)
  }

  /** Kruskal's algorithm, in which a hollow that finds a way out joins the outside. */
  private merge(passes: readonly HollowPass[], outside: Hollow): void {
    const joined = new Map<Hollow, Hollow>()
    const largestAround = (pit: Hollow): Hollow => {
      let largest = pit
      for (let next; (next = joined.get(largest)); largest = next) {
        joined.set(largest, joined.get(next) ?? next)
      }
      return largest
    }
    for (const { between, heightM } of passes) {
      const halves: [Hollow, Hollow] = [largestAround(between[0]), largestAround(between[1])]
      if (halves[0] === halves[1]) continue
      const whole = halves.includes(outside) ? undefined : this.add(halves)
      halves.forEach((half, side) => {
        if (half === outside) return
        Object.assign(half, { whole, brimM: heightM, spillsTo: between[1 - side] })
        joined.set(half, whole ?? outside)
        if (!whole) this.outermost.push(half)
      })
    }
  }

  /** A cell's hollow is that of the cell below it, or one around that. */
  private shareOutCells({ next, order }: Record<'next' | 'order', Int32Array>): void {
    const { hollows, heights, pitOf } = this
    const hollowOf = new Int32Array(order.length)
    for (const cell of order) {
      const below = next[cell] ?? 0
      const index = (below === cell ? pitOf[cell] : hollowOf[below]) ?? 0
      let hollow = index === 0 ? undefined : hollows[index]
      while (hollow && (heights[cell] ?? 0) >= hollow.brimM) hollow = hollow.whole
      hollow?.cells.push(cell)
      hollowOf[cell] = hollow?.index ?? 0
    }
  }
}
