// Pours a cloudburst into the hollows. Volumes are in metres of depth over one cell.
import { OCCUPANT } from '@/lib/city/impacts/layout'
import type { Drainage, Hollow } from './hollows'

export interface SettledRain {
  /** In metres, for each cell. */
  depths: Float32Array
  /** What has reached a water or left the map. */
  drained: number
}

/** `runoff` is each cell's share of `rainM`. No water stands where a building does. */
export function settleRain(
  drainage: Drainage,
  occupant: Int32Array,
  runoff: Float32Array,
  rainM: number,
): SettledRain {
  const filling = new Filling(drainage, occupant)
  filling.collect(runoff, rainM)
  for (const hollow of drainage.outermost.toReversed()) filling.settle(hollow)
  return { depths: filling.depths, drained: filling.held[0] ?? 0 }
}

class Filling {
  readonly depths: Float32Array
  /** For each hollow, its halves included: the water that has run to it, its cells and its room. */
  readonly held: Float64Array
  private readonly areas: Float64Array
  private readonly capacities: Float64Array

  constructor(
    private readonly drainage: Drainage,
    private readonly occupant: Int32Array,
  ) {
    const { hollows, heights } = drainage
    this.depths = new Float32Array(heights.length)
    this.held = new Float64Array(hollows.length)
    this.areas = new Float64Array(hollows.length)
    this.capacities = new Float64Array(hollows.length)
    for (const hollow of hollows.slice(1)) {
      const { area, volume } = this.lakeAt(hollow, hollow.brimM)
      this.areas[hollow.index] = area
      this.capacities[hollow.index] = volume
    }
  }

  collect(runoff: Float32Array, rainM: number): void {
    const { held } = this
    const { pitOf, hollows } = this.drainage
    for (let cell = 0; cell < pitOf.length; cell++) {
      const pit = pitOf[cell] ?? 0
      held[pit] = (held[pit] ?? 0) + (runoff[cell] ?? 0) * rainM
    }
    for (const { index, whole } of hollows) {
      if (whole) held[whole.index] = (held[whole.index] ?? 0) + (held[index] ?? 0)
    }
  }

  /** Nothing may run to the hollow after this. Hollows nest too deeply for recursion. */
  settle(outermost: Hollow): void {
    this.spill(outermost)
    const unsettled = [outermost]
    for (let hollow; (hollow = unsettled.pop());) {
      const { halves } = hollow
      if (halves && this.excessIn(halves[0]) + this.excessIn(halves[1]) < 0) {
        for (const half of halves) this.spill(half)
        unsettled.push(...halves)
      } else if ((this.held[hollow.index] ?? 0) > 0) this.cover(hollow, this.levelOf(hollow))
    }
  }

  private excessIn({ index }: Hollow): number {
    return (this.held[index] ?? 0) - (this.capacities[index] ?? 0)
  }

  /** What has spilt is still counted in a hollow's halves, which then only shows that they are full. */
  private spill(from: Hollow): void {
    const excess = this.excessIn(from)
    if (excess <= 0) return
    this.held[from.index] = this.capacities[from.index] ?? 0
    for (let to = from.spillsTo; to && to !== from.whole; to = to.whole) {
      this.held[to.index] = (this.held[to.index] ?? 0) + excess
    }
  }

  /** Newton's method from the brim down, which ends since a lake only narrows as it sinks. */
  private levelOf(hollow: Hollow): number {
    const wanted = this.held[hollow.index] ?? 0
    for (let levelM = hollow.brimM; ;) {
      const { area, volume } = this.lakeAt(hollow, levelM)
      const sinkM = (volume - wanted) / area
      if (!(sinkM > 1e-7)) return levelM
      levelM -= sinkM
    }
  }

  /** For a level at which the hollow's halves are full. */
  private lakeAt({ halves, cells }: Hollow, levelM: number): { area: number; volume: number } {
    let [area, volume] = [0, 0]
    for (const { index, brimM } of halves ?? []) {
      area += this.areas[index] ?? 0
      volume += (this.capacities[index] ?? 0) + (this.areas[index] ?? 0) * (levelM - brimM)
    }
    for (const cell of cells) {
      const depthM = this.depthAt(cell, levelM)
      if (depthM > 0) area++
      volume += depthM
    }
    return { area, volume }
  }

  private cover(lake: Hollow, levelM: number): void {
    const parts = [lake]
    for (const { halves, cells } of parts) {
      for (const cell of cells) this.depths[cell] = this.depthAt(cell, levelM)
      if (halves) parts.push(...halves)
    }
  }

  private depthAt(cell: number, levelM: number): number {
    if ((this.occupant[cell] ?? 0) > OCCUPANT.none) return 0
    return Math.max(0, levelM - (this.drainage.heights[cell] ?? 0))
  }
}
