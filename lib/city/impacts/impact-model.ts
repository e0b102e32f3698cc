import type { CityModel } from '@/lib/city/model/city-model'
import type { Grid } from '@/lib/city/raster/grid'
import type { Flood } from '@/lib/protocol/plan'
import type { LayoutDifference } from './difference'
import type { CityLayout } from './layout'
import type { SurveyedBuilding } from './survey'

export interface ImpactModel {
  /** Why this city's data cannot give the impact, and what to import. `undefined` if it can. */
  missing(city: CityModel): string | undefined
  /** From nothing. */
  assess(layout: CityLayout): Assessment
}

/**
 * One impact of one layout. Many are updated from the same one, so it must never change. It must
 * not hold on to the one that it came from, either.
 */
export interface Assessment {
  figure(flood: Flood): number
  /** In the impact's own unit, and NaN where it has no value. Asked for far less than the figure. */
  map(flood: Flood): Grid
  /** Whether a building's residents are on the wrong side of the impact's line. */
  isBadlyOff?(building: SurveyedBuilding, flood: Flood): boolean
  /** What `assess(difference.now)` would give. This one is of `difference.before`. */
  update(difference: LayoutDifference): Assessment
}
