import type { Ring } from '@/lib/city/town/geometry/ring'
import { plantGroves } from '@/lib/city/town/greenery'
import type { DistrictKind } from '@/lib/city/town/layout/district-plan'
import { STREETS } from '@/lib/city/town/layout/street-classes'
import { gridPattern, grownPattern } from '@/lib/city/town/layout/street-patterns'
import type { StreetStyle } from '@/lib/city/town/layout/subdivide'
import type { Random } from '@/lib/city/town/random'
import type { Site } from '@/lib/city/town/site'
import { buildGardens } from './gardens'
import { buildOffices } from './offices'
import { buildOldTown } from './old-town'
import { buildSlabs } from './slabs'
import { buildTenements } from './tenements'
import { buildTowers } from './towers'

interface Kind {
  streets: (random: Random, degrees: number) => StreetStyle
  build: (site: Site, plots: Ring[]) => void
}

function each(buildPlot: (site: Site, plot: Ring) => void): Kind['build'] {
  return (site, plots) => plots.forEach((plot) => buildPlot(site, plot))
}
const green: Kind = {
  streets: () => ({ type: STREETS.path, thinnest: 0, pattern: () => [] }),
  build: each((site, plot) => {
    site.addArea([plot], { leisure: 'park' })
    plantGroves(site, plot)
  }),
}
const yards: Kind = {
  streets: (random, degrees) => ({
    type: STREETS.yardRoad,
    thinnest: 22,
    pattern: gridPattern(random, { degrees, spacing: [130, 90] }),
  }),
  build: each(buildOffices),
}

/** How each kind of district lays out its streets and fills the plots between them. */
export const KINDS: Record<DistrictKind, Kind> = {
  oldTown: {
    streets: (random) => ({
      type: STREETS.lane,
      thinnest: 15,
      pattern: grownPattern(random, { blockArea: [3200, 6200], wander: 8, wavelength: 130 }),
    }),
    build: each(buildOldTown),
  },
  tenements: {
    streets: (random, degrees) => ({
      type: STREETS.street,
      thinnest: 22,
      pattern: gridPattern(random, { degrees, spacing: [98, 72] }),
    }),
    build: each(buildTenements),
  },
  towers: {
    streets: (random, degrees) => ({
      type: STREETS.street,
      thinnest: 24,
      pattern: gridPattern(random, { degrees, spacing: [78, 70] }),
    }),
    build: buildTowers,
  },
  slabs: {
    streets: (random) => ({
      type: STREETS.gardenStreet,
      thinnest: 36,
      pattern: grownPattern(random, { blockArea: [22_000, 34_000], wander: 26, wavelength: 340 }),
    }),
    build: each(buildSlabs),
  },
  gardens: {
    streets: (random, degrees) => ({
      type: STREETS.gardenStreet,
      thinnest: 19,
      pattern: gridPattern(random, { degrees, spacing: [170, 60], sway: 34 }),
    }),
    build: each(buildGardens),
  },
  ramparts: green,
  park: green,
  farms: green,
  woods: green,
  works: yards,
  docks: yards,
}
