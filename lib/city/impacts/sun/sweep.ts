// Each ray carries the height of the shadow along, so a cell costs one step at each moment.
// Heights are in the ticks of `TICKS_A_METRE`.
import type { LayoutDifference } from '@/lib/city/impacts/difference'
import { OCCUPANT, type CityLayout } from '@/lib/city/impacts/layout'
import { MISS_BITS, TICKS_A_METRE, type SunRays } from './rays'

/** The grid by rows or by columns, so that a sweep reads its memory in order, which is twice as fast. */
interface CellLines {
  heights: Int32Array
  /** 0 on what is built. */
  tilts: Int32Array
  moments: Uint8Array
}

/** For each cell, at how many of the day's moments it is lit. */
export function litMoments({ surface, occupant }: CityLayout, day: readonly Sweep[]): Uint8Array {
  const { width, height, values } = surface
  const total = new Uint8Array(values.length)
  for (const isByColumns of [false, true]) {
    const sweeps = day.filter(({ rays }) => rays.crossesColumns === isByColumns)
    const groundTilts = sweeps[0]?.tilts
    if (!groundTilts) continue
    const placeOf = (cell: number): number =>
      isByColumns ? (cell % width) * height + Math.floor(cell / width) : cell
    const [heights, tilts] = [new Int32Array(values.length), new Int32Array(values.length)]
    for (let cell = 0; cell < values.length; cell++) {
      const place = placeOf(cell)
      heights[place] = (values[cell] ?? 0) * TICKS_A_METRE
      tilts[place] = occupant[cell] === OCCUPANT.none ? (groundTilts[cell] ?? 0) : 0
    }

    const moments = new Uint8Array(values.length)
    for (const sweep of sweeps) sweep.light({ heights, tilts, moments })
    for (let cell = 0; cell < values.length; cell++) {
      total[cell] = (total[cell] ?? 0) + (moments[placeOf(cell)] ?? 0)
    }
  }
  return total
}

export class Sweep {
  constructor(
    readonly rays: SunRays,
    /** How much the ground rises in a cell, across the rays. */
    readonly tilts: Int32Array,
  ) {}

  /** Adds 1 to each cell that the sun reaches. All rays take a step at once, along one line of cells. */
  light(lines: CellLines): void {
    const { rays } = this
    const shadows = new Int32Array(rays.shadows)
    for (let step = 0; step < rays.offsets.length; step++) lightLine(lines, rays, step, shadows)
  }

  /** Follows only the rays that pass a changed cell, and only until their two shadows agree again. */
  relight({ before, now, cells }: LayoutDifference, moments: Uint8Array): void {
    const { rays } = this
    const { offsets, sideways, drop } = rays
    const firstChanges = new Int32Array(rays.count).fill(offsets.length)
    const lastChanges = new Int32Array(rays.count).fill(-1)
    for (const cell of cells) {
      const ray = rays.rayThrough(cell)
      const step = rays.stepThrough(cell)
      firstChanges[ray] = Math.min(firstChanges[ray] ?? 0, step)
      lastChanges[ray] = Math.max(lastChanges[ray] ?? 0, step)
    }

    for (let ray = 0; ray < rays.count; ray++) {
      const last = lastChanges[ray] ?? -1
      if (last < 0) continue
      const first = firstChanges[ray] ?? 0
      let oldShadow = this.shadowAt(now, ray, first)
      let newShadow = oldShadow
      const end = rays.endStep(ray)
      for (let step = first; step < end && (step <= last || oldShadow !== newShadow); step++) {
        const cell = (offsets[step] ?? 0) + ray * sideways
        const oldHeight = this.heightIn(before, cell, step)
        const newHeight = this.heightIn(now, cell, step)
        moments[cell] =
          (moments[cell] ?? 0) + Number(newHeight >= newShadow) - Number(oldHeight >= oldShadow)
        oldShadow = Math.max(oldShadow, oldHeight) - drop
        newShadow = Math.max(newShadow, newHeight) - drop
      }
    }
  }

  private shadowAt(layout: CityLayout, ray: number, until: number): number {
    const { rays } = this
    let shadow = rays.shadows[ray] ?? 0
    for (let step = rays.firstStep(ray); step < until; step++) {
      const height = this.heightIn(layout, (rays.offsets[step] ?? 0) + ray * rays.sideways, step)
      shadow = (height > shadow ? height : shadow) - rays.drop
    }
    return shadow
  }

  /** Under the true ray. At the cells' middles, a smooth hillside would be stairs that shade themselves. */
  private heightIn({ surface, occupant }: CityLayout, cell: number, step: number): number {
    const height = ((surface.values[cell] ?? 0) * TICKS_A_METRE) | 0
    if (occupant[cell] !== OCCUPANT.none) return height
    return height + (Math.imul(this.tilts[cell] ?? 0, this.rays.misses[step] ?? 0) >> MISS_BITS)
  }
}

function lightLine(
  { heights, tilts, moments }: CellLines,
  rays: SunRays,
  step: number,
  shadows: Int32Array,
): void {
  const { breadth, drop } = rays
  const { line, firstRay } = rays.lineAt(step)
  const miss = rays.misses[step] ?? 0
  const side = rays.sideways < 0 ? -1 : 1
  const end = (line + 1) * breadth
  for (let cell = line * breadth, ray = firstRay; cell < end; cell++, ray += side) {
    const height = ((heights[cell] ?? 0) + (Math.imul(tilts[cell] ?? 0, miss) >> MISS_BITS)) | 0
    const over = (height - (shadows[ray] ?? 0)) | 0
    // All ones in shadow, and else 0. Light and shadow alternate too often for a branch.
    const shaded = over >> 31
    moments[cell] = (moments[cell] ?? 0) + 1 + shaded
    shadows[ray] = (height - (over & shaded) - drop) | 0
  }
}
