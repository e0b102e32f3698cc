import type { LayoutDifference } from '@/lib/city/impacts/difference'
import type { Assessment, ImpactModel } from '@/lib/city/impacts/impact-model'
import { OCCUPANT, type CityLayout } from '@/lib/city/impacts/layout'
import type { CitySurvey } from '@/lib/city/impacts/survey'
import type { Grid } from '@/lib/city/raster/grid'
import { MOMENTS_AN_HOUR, sunPositions, SunRays, TICKS_A_METRE } from './rays'
import { litMoments, Sweep } from './sweep'

export const ENOUGH_SUN_HOURS = 2
const HECTARE_M2 = 10_000

export const sun: ImpactModel = {
  missing: () => undefined,
  assess(layout) {
    const day = dayOver(layout.survey)
    return new SunHours(layout, day, litMoments(layout, day))
  },
}

function dayOver(survey: CitySurvey): Sweep[] {
  const { ground, city, isWater } = survey
  const [eastward, southward] = [new Int32Array(isWater.length), new Int32Array(isWater.length)]
  for (let cell = 0; city.terrain && cell < eastward.length; cell++) {
    const rise = ground.slope(cell)
    eastward[cell] = rise[0] * TICKS_A_METRE
    southward[cell] = rise[1] * TICKS_A_METRE
  }
  const peakM = city.terrain?.surroundings.heights.reduce((a, b) => Math.max(a, b)) ?? 0
  return sunPositions(city.frame.latitude).map((position) => {
    const rays = new SunRays(survey, position, peakM)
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
