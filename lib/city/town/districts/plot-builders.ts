import type { Ring } from '@/lib/city/geometry/ring'
import {
  buildCastleGrounds,
  buildCathedralClose,
  buildCemetery,
  buildMarket,
  buildStationSquare,
  buildWaterfront,
} from '@/lib/city/town/landmarks/precincts'
import { buildStadium } from '@/lib/city/town/landmarks/stadium'
import type { District, DistrictKind } from '@/lib/city/town/layout/district-plan'
import type { Site } from '@/lib/city/town/site'
import { buildFarmland, buildWoods } from './country'
import { buildDocks } from './docks'
import { buildGardens } from './gardens'
import { buildMillYard, buildWorks } from './industry'
import { buildOldTown } from './old-town'
import { buildPark, buildRamparts, buildShore } from './parks'
import { buildSlabs } from './slabs'
import { buildTenements } from './tenements'

type PlotBuilder = (site: Site, plot: Ring, district: District) => void

/** What fills a plot in each kind of district. Towers are planned together, as one skyline. */
export const PLOT_BUILDERS: Record<Exclude<DistrictKind, 'towers'>, PlotBuilder> = {
  oldTown: buildOldTown,
  ramparts: buildRamparts,
  tenements: buildTenements,
  slabs: buildSlabs,
  gardens: buildGardens,
  mills: buildMillYard,
  works: buildWorks,
  docks: buildDocks,
  park: buildPark,
  farms: buildFarmland,
  woods: buildWoods,
  shore: buildShore,
  castle: buildCastleGrounds,
  market: buildMarket,
  cathedral: buildCathedralClose,
  station: buildStationSquare,
  stadium: buildStadium,
  cemetery: buildCemetery,
  concertHall: buildWaterfront,
}
