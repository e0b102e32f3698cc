// Hours of direct sun. Each ray carries the height of the shadow along, so a cell costs one step.
import type { LayoutDifference } from '@/lib/city/impacts/difference'
import type { Assessment, ImpactModel } from '@/lib/city/impacts/impact-model'
import { OCCUPANT, type CityLayout } from '@/lib/city/impacts/layout'
import type { CitySurvey } from '@/lib/city/impacts/survey'
import type { Grid } from '@/lib/city/raster/grid'
import { MOMENTS_AN_HOUR, sunPositions, SunRays } from './rays'

export const ENOUGH_SUN_HOURS = 2
const HECTARE_M2 = 10_000

export const sun: ImpactModel = {
  missing: () => undefined,
  assess(layout) {
    const day = dayOver(layout.survey)
    const moments = new Uint8Array(layout.occupant.length)
    for (const sweep of day) sweep.light(layout, moments)
    return new SunHours(layout, day, moments)
  },
}

function dayOver(survey: CitySurvey): Sweep[] {
  const { ground, city } = survey
  const [eastward, southward] = [survey.blank().values, survey.blank().values]
  for (let cell = 0; city.terrain && cell < eastward.length; cell++) {
    ;[eastward[cell], southward[cell]] = ground.slope(cell)
  }
  return sunPositions(city.frame.latitude).map((position) => {
    const rays = new SunRays(survey, position)
    return new Sweep(rays, rays.crossesColumns ? southward : eastward)
  })
}

class SunHours implements Assessment {
  constructor(
    private readonly layout: CityLayout,
    private readonly day: readonly Sweep[],
    /** For each cell, at how many of the day's moments it is lit. */
    private readonly moments: Uint8Array,
  ) {}

  figure(): number {
    const { moments, layout } = this
    const { occupant, survey } = layout
    const enough = ENOUGH_SUN_HOURS * MOMENTS_AN_HOUR
    let cells = 0
    for (let cell = 0; cell < moments.length; cell++) {
      const isOpenLand = occupant[cell] === OCCUPANT.none && survey.isWater[cell] === 0
      if (isOpenLand && (moments[cell] ?? 0) >= enough) cells++
    }
    return (cells * survey.ground.cellM ** 2) / HECTARE_M2
  }

  map(): Grid {
    return this.layout.ground.map((_, cell) => (this.moments[cell] ?? 0) / MOMENTS_AN_HOUR)
  }

  update(difference: LayoutDifference): Assessment {
    if (difference.cells.length === 0) return new SunHours(difference.now, this.day, this.moments)
    const moments = this.moments.slice()
    for (const sweep of this.day) sweep.relight(difference, moments)
    return new SunHours(difference.now, this.day, moments)
  }
}

class Sweep {
  constructor(
    private readonly rays: SunRays,
    /** How much the ground rises in a cell, across the rays. */
    private readonly tilts: Float32Array,
  ) {}

  /** Adds 1 to each cell that the sun reaches. */
  light(layout: CityLayout, moments: Uint8Array): void {
    const { rays } = this
    const { offsets, sideways, dropM } = rays
    for (let ray = 0; ray < rays.count; ray++) {
      let shadowM = rays.shadowsM[ray] ?? 0
      for (let step = rays.firstStep(ray), end = rays.endStep(ray); step < end; step++) {
        const cell = (offsets[step] ?? 0) + ray * sideways
        const heightM = this.heightIn(layout, cell, step)
        if (heightM >= shadowM) {
          moments[cell] = (moments[cell] ?? 0) + 1
          shadowM = heightM
        }
        shadowM -= dropM
      }
    }
  }

  /** Follows only the rays that pass a changed cell, and only until their two shadows agree again. */
  relight({ before, now, cells }: LayoutDifference, moments: Uint8Array): void {
    const { rays } = this
    const { offsets, sideways, dropM } = rays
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
      let oldM = this.shadowAt(now, ray, first)
      let newM = oldM
      const end = rays.endStep(ray)
      for (let step = first; step < end && (step <= last || oldM !== newM); step++) {
        const cell = (offsets[step] ?? 0) + ray * sideways
        const wasM = this.heightIn(before, cell, step)
        const isM = this.heightIn(now, cell, step)
        moments[cell] = (moments[cell] ?? 0) + Number(isM >= newM) - Number(wasM >= oldM)
        oldM = Math.max(oldM, wasM) - dropM
        newM = Math.max(newM, isM) - dropM
      }
    }
  }

  private shadowAt(layout: CityLayout, ray: number, until: number): number {
    const { rays } = this
    let shadowM = rays.shadowsM[ray] ?? 0
    for (let step = rays.firstStep(ray); step < until; step++) {
      const heightM = this.heightIn(layout, (rays.offsets[step] ?? 0) + ray * rays.sideways, step)
      shadowM = (heightM > shadowM ? heightM : shadowM) - rays.dropM
    }
    return shadowM
  }

  /** Under the true ray. At the cells' middles, a smooth hillside would be stairs that shade themselves. */
  private heightIn({ surface, occupant }: CityLayout, cell: number, step: number): number {
    const heightM = surface.values[cell] ?? 0
    if (occupant[cell] !== OCCUPANT.none) return heightM
    return heightM + (this.tilts[cell] ?? 0) * (this.rays.misses[step] ?? 0)
  }
}
