// The sea, rivers and lakes that rise, and how far each one's rise spreads.
import { eachCellAround } from '@/lib/city/impacts/cells'
import type { CityLayout } from '@/lib/city/impacts/layout'
import type { CitySurvey } from '@/lib/city/impacts/survey'
import { flood } from '@/lib/city/raster/filters'
import type { Grid } from '@/lib/city/raster/grid'
import { MinQueue } from '@/lib/geometry/min-queue'

/** Anything smaller is a fountain or a pool, unless it goes on past the map. */
const SMALLEST_WATER_M2 = 2000
const SAME_SURFACE_M = 0.02
/** Waters whose surfaces are this close share a flood plain. */
const FLOOD_PLAIN_M = 2
/** A surface that this much of all the water has is the sea's, or a great lake's. */
const MAIN_WATER_SHARE = 0.7

interface WaterBody {
  cells: number[]
  /** How many of them are on the map's edge, where it goes on. */
  onEdge: number
}

export class RisingWaters {
  /** 1 in each cell of a water that rises, and that takes any amount of rain. */
  readonly isLarge: Uint8Array
  private readonly bodies: WaterBody[]
  private datums: Float32Array[] | undefined

  constructor(private readonly survey: CitySurvey) {
    const { ground, isWater } = survey
    const all = bodiesAmong(ground, isWater.keys(), isWater.slice())
    this.bodies = all.filter((body) => body.onEdge > 0 || this.isWide(body))
    this.isLarge = new Uint8Array(isWater.length)
    for (const { cells } of this.bodies) for (const cell of cells) this.isLarge[cell] = 1
  }

  /** The depth over the surface in each cell, when every water has risen by `levelM`. */
  risen(layout: CityLayout, levelM: number): Float32Array {
    const { ground } = this.survey
    const surface = layout.surface.values
    const depths = new Float32Array(surface.length)
    const sources = this.sourcesIn(layout)
    for (const datum of (this.datums ??= this.findDatums())) {
      const isReached = new Uint8Array(surface.length)
      const reached: number[] = []
      const reach = (cell: number): void => {
        if (isReached[cell]) return
        const depthM = (datum[cell] ?? 0) + levelM - (surface[cell] ?? 0)
        if (!(depthM > 0)) return
        isReached[cell] = 1
        depths[cell] = Math.max(depths[cell] ?? 0, depthM)
        reached.push(cell)
      }
      for (const cells of sources) {
        for (const cell of cells) {
          if (Math.abs((datum[cell] ?? 0) - ground.get(cell)) < SAME_SURFACE_M) reach(cell)
        }
      }
      for (const cell of reached) eachCellAround(ground, cell, reach)
    }
    return depths
  }

  /** A wall holds back the water that it cuts off too, be that a harbour or a strip along a quay. */
  private sourcesIn({ wallTops }: CityLayout): number[][] {
    if (![...wallTops.keys()].some((cell) => this.isLarge[cell])) {
      return this.bodies.map(({ cells }) => cells)
    }
    const isOpen = this.isLarge.slice()
    for (const cell of wallTops.keys()) isOpen[cell] = 0
    return this.bodies.flatMap((body) =>
      bodiesAmong(this.survey.ground, body.cells, isOpen)
        .sort((a, b) => b.onEdge - a.onEdge || b.cells.length - a.cells.length)
        .filter((piece, rank) => rank === 0 || (piece.onEdge > 0 && this.isWide(piece)))
        .map(({ cells }) => cells),
    )
  }

  private isWide({ cells }: WaterBody): boolean {
    return cells.length * this.survey.ground.cellM ** 2 >= SMALLEST_WATER_M2
  }

  /**
   * The surface that a rise counts from, in each cell. The first is that of the cell's own water, so
   * that a lake in the hills does not drown the town below it. The second, if there is a main water,
   * lets that flow on into the land of lower ones.
   */
  private findDatums(): Float32Array[] {
    const { ground } = this.survey
    const own = ownWaterSurfaces(ground, this.isLarge)
    const surfaces = Float32Array.from(
      this.bodies.flatMap(({ cells }) => cells),
      (cell) => ground.get(cell),
    ).sort()
    const mainM = surfaces[surfaces.length >> 1] ?? 0
    const level = surfaces.filter((surfaceM) => Math.abs(surfaceM - mainM) < SAME_SURFACE_M)
    const isMain = level.length >= surfaces.length * MAIN_WATER_SHARE
    if (!isMain || level.length === surfaces.length) return [own]
    return [own, own.map((ownM) => (ownM >= mainM - FLOOD_PLAIN_M ? mainM : -Infinity))]
  }
}

/** The connected stretches of the cells that are marked. It rubs their marks out. */
function bodiesAmong(grid: Grid, starts: Iterable<number>, marks: Uint8Array): WaterBody[] {
  const bodies: WaterBody[] = []
  for (const start of starts) {
    if (!marks[start]) continue
    const cells: number[] = []
    const take = (cell: number): void => {
      if (marks[cell]) cells.push(cell)
      marks[cell] = 0
    }
    take(start)
    for (const cell of cells) eachCellAround(grid, cell, take)
    bodies.push({ cells, onEdge: cells.filter((cell) => isOnEdge(grid, cell)).length })
  }
  return bodies
}

export function isOnEdge({ width, values }: Grid, cell: number): boolean {
  const column = cell % width
  return column === 0 || column === width - 1 || cell < width || cell >= values.length - width
}

/**
 * For each cell, the surface of the water that it drains to, as in "height above nearest drainage".
 * Land drains at a slant down a valley, so on a flood plain it is the nearest water's instead.
 */
function ownWaterSurfaces(ground: Grid, isLarge: Uint8Array): Float32Array {
  const { width } = ground
  const water = ground.map((_, cell) => isLarge[cell] ?? 0)
  const nearest = ground.values.slice()
  flood(water, (cell, from) => {
    nearest[cell] = nearest[from] ?? 0
    return true
  })

  // A priority flood: cells come in the order of the height at which they drain, hollows filled.
  const drainsAt = ground.values.slice()
  const drainsTo = ground.values.slice()
  const isQueued = isLarge.slice()
  const queue = new MinQueue()
  isLarge.forEach((is, cell) => is && queue.push(cell, ground.get(cell)))
  while (queue.size > 0) {
    const cell = queue.pop()
    const hereM = drainsAt[cell] ?? 0
    let steepest = 0
    eachCellAround(ground, cell, (next) => {
      if (isLarge[cell] || !isQueued[next]) return
      const isStraight = Math.abs(next - cell) === 1 || Math.abs(next - cell) === width
      const slope = (hereM - (drainsAt[next] ?? 0)) / (isStraight ? 1 : Math.SQRT2)
      if (slope <= steepest) return
      steepest = slope
      drainsTo[cell] = drainsTo[next] ?? 0
    })
    eachCellAround(ground, cell, (next) => {
      if (isQueued[next]) return
      isQueued[next] = 1
      drainsAt[next] = Math.max(hereM, ground.get(next))
      drainsTo[next] = drainsTo[cell] ?? 0
      queue.push(next, drainsAt[next] ?? 0)
    })
  }
  return drainsTo.map((toM, cell) => {
    const nearM = nearest[cell] ?? 0
    return Math.abs(nearM - toM) <= FLOOD_PLAIN_M && nearM <= (drainsAt[cell] ?? 0) ? nearM : toM
  })
}
