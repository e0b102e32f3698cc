import type { Random } from '@/lib/city/town/random'
import type { District, DistrictKind } from './district-plan'
import { STREETS, type StreetClass } from './street-classes'
import { gridPattern, grownPattern, type GridPlan, type GrownPlan } from './street-patterns'
import type { StreetStyle } from './subdivide'

type Layout = { type: StreetClass; thinnest: number } & (
  { grid: Omit<GridPlan, 'degrees'> } | { grown: GrownPlan }
)

const { gardenStreet, lane, path, street, track, yardRoad } = STREETS

/** The kinds that are not listed have no streets of their own. */
// prettier-ignore
const LAYOUTS: Partial<Record<DistrictKind, Layout>> = {
  oldTown: { type: lane, thinnest: 20, grown: { blockArea: [5500, 9500], wander: 8, wavelength: 130 } },
  tenements: { type: street, thinnest: 22, grid: { spacing: [102, 76] } },
  towers: { type: street, thinnest: 24, grid: { spacing: [78, 70] } },
  slabs: { type: gardenStreet, thinnest: 36, grown: { blockArea: [22e3, 34e3], wander: 26, wavelength: 340 } },
  gardens: { type: gardenStreet, thinnest: 19, grid: { spacing: [170, 60], sway: 34 } },
  mills: { type: yardRoad, thinnest: 26, grid: { spacing: [110, 100] } },
  works: { type: yardRoad, thinnest: 30, grid: { spacing: [140, 120] } },
  docks: { type: yardRoad, thinnest: 38, grid: { spacing: [170, 400] } },
  farms: { type: track, thinnest: 40, grown: { blockArea: [30e3, 50e3], wander: 14, wavelength: 380 } },
  woods: { type: path, thinnest: 35, grown: { blockArea: [35e3, 60e3], wander: 30, wavelength: 230 } },
  park: { type: path, thinnest: 16, grown: { blockArea: [6e3, 12e3], wander: 22, wavelength: 170 } },
}

export function streetStyleOf(
  { kind, degrees }: District,
  random: Random,
): StreetStyle | undefined {
  const layout = LAYOUTS[kind]
  if (!layout) return undefined
  const pattern =
    'grid' in layout
      ? gridPattern(random, { ...layout.grid, degrees })
      : grownPattern(random, layout.grown)
  return { type: layout.type, thinnest: layout.thinnest, pattern }
}
