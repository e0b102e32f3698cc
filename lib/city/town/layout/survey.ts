import { frameAt, heading, turned } from '@/lib/city/town/drafting/frame'
import type { TownRandom } from '@/lib/city/town/random'
import type { Polyline } from '@/lib/geometry/line'
import { at, lowest, sortedBy, steps } from '@/lib/geometry/lists'
import { between, direction, distance, type PlanePoint } from '@/lib/geometry/point'
import { centroid, ringContains, thickness, type Ring } from '@/lib/geometry/polygon'
import { outlineOf, plotsOf, type TownBlock } from './block'
import {
  DISTRICTS,
  OLD_TOWN,
  PRECINCTS,
  RAMPARTS,
  SHORE,
  type District,
  type DistrictKind,
  type Precinct,
} from './district-plan'
import { RING_BOULEVARD, STREETS, WALL_STREET, type Street, type StreetClass } from './street-plan'
import {
  gridPattern,
  grownPattern,
  Subdivider,
  type GridPlan,
  type GrownPlan,
  type StreetStyle,
} from './subdivide'
import { RIVER } from './water'

export interface Neighbourhood {
  district: District
  /** The land that is left to build on between its streets. */
  plots: Ring[]
}

interface Survey {
  streets: Street[]
  neighbourhoods: Neighbourhood[]
}

/** Shares the sectors out among the districts, and lays out each district's own streets. */
export function surveyDistricts(
  random: TownRandom,
  sectors: TownBlock[],
  rampartWalks: Polyline[],
): Survey {
  const surveyor = new Subdivider()
  const quarters = PRECINCTS.reduce(
    (all, precinct) => withPrecinct(all, precinct, surveyor),
    sectors.flatMap((sector) => quartersOf(sector, surveyor, random)),
  )

  for (const { block } of quarters.filter(({ district }) => district.kind === 'ramparts')) {
    for (const walk of rampartWalks) surveyor.cut(block, walk, STREETS.path, 0)
  }

  const districts = new Set(quarters.map(({ district }) => district))
  const neighbourhoods = [...districts].map((district) => {
    const style = streetStyleOf(district, random)
    const whole = quarters
      .filter((quarter) => quarter.district === district)
      .map(({ block }) => block)
    const divided = style ? whole.flatMap((block) => surveyor.subdivide(block, style)) : whole
    // Paths cross a park or a wood without dividing it.
    const blocks = style?.type === STREETS.path ? whole : divided
    return { district, plots: blocks.flatMap(plotsOf) }
  })
  return { streets: surveyor.streets, neighbourhoods }
}

interface Quarter {
  block: TownBlock
  district: District
}

const BORDER = { reach: 900, step: 30, wander: 22, wavelength: 500, thinnest: 25 }
const SHORE_STRIP_M = 17
const BORDER_SHARES = [0.5, 0.4, 0.6, 0.3, 0.7]

const NORTH_BANK: Ring = [...RIVER.map(([x, y]): PlanePoint => [x, y]), [1300, 1000], [-1300, 1000]]
const WALLED: Ring = [...WALL_STREET.through, [0, -500], [-400, -300]]

/** The old town and its ramparts are defined by the walls, not by an anchor. */
function historicDistrictAt(point: PlanePoint): District | undefined {
  if (!ringContains(NORTH_BANK, point) || !ringContains(RING_BOULEVARD.through, point))
    return undefined
  return ringContains(WALLED, point) ? OLD_TOWN : RAMPARTS
}

/** The strip between a quay and the water, or a rock that no street reaches. */
function isShore(sector: TownBlock): boolean {
  const isStrip = thickness([outlineOf(sector)]) < SHORE_STRIP_M
  return isStrip || !sector.some(({ isStreet }) => isStreet)
}

function borderBetween(random: TownRandom, a: PlanePoint, b: PlanePoint, share: number): Polyline {
  const frame = frameAt(between(a, b, share), direction(a, b))
  const wander = random.field(BORDER.wavelength)
  return steps(-BORDER.reach, BORDER.reach, BORDER.step).map((left) =>
    frame(wander([left, 0]) * BORDER.wander, left),
  )
}

/** Gives a sector to a district. Districts that share a sector get a street between them. */
function quartersOf(sector: TownBlock, surveyor: Subdivider, random: TownRandom): Quarter[] {
  const outline = outlineOf(sector)
  if (isShore(sector)) return [{ block: sector, district: SHORE }]
  const centre = centroid(outline)
  const remoteness = ({ anchor }: District): number => distance(anchor, centre)
  const claims = sortedBy(
    DISTRICTS.filter(({ anchor }) => ringContains(outline, anchor)),
    remoteness,
  )

  for (const share of claims.length > 1 ? BORDER_SHARES : []) {
    const border = borderBetween(random, at(claims, 0).anchor, at(claims, -1).anchor, share)
    const halves = surveyor.cut(sector, border, STREETS.street, BORDER.thinnest)
    if (halves) return halves.flatMap((half) => quartersOf(half, surveyor, random))
  }
  const district = claims[0] ?? historicDistrictAt(centre) ?? lowest(DISTRICTS, remoteness)
  return [{ block: sector, district }]
}

type StreetLayout = { type: StreetClass; thinnest: number } & (
  { grid: Omit<GridPlan, 'degrees'> } | { grown: GrownPlan }
)

const { gardenStreet, lane, path, street, track, yardRoad } = STREETS

/** The kinds that are not listed have no streets of their own. */
// prettier-ignore
const LAYOUTS: Partial<Record<DistrictKind, StreetLayout>> = {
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

function streetStyleOf({ kind, degrees }: District, random: TownRandom): StreetStyle | undefined {
  const layout = LAYOUTS[kind]
  if (!layout) return undefined
  const pattern =
    'grid' in layout
      ? gridPattern(random, { ...layout.grid, degrees })
      : grownPattern(random, layout.grown)
  return { type: layout.type, thinnest: layout.thinnest, pattern }
}

const REACH_M = 700
/** Where a fence would leave less than this, the precinct reaches the existing street instead. */
const THINNEST_LEFTOVER_M = 19

/** Fences a precinct off from the quarter that holds it, with a street along each side. */
function withPrecinct(quarters: Quarter[], precinct: Precinct, surveyor: Subdivider): Quarter[] {
  const holdsAnchor = (block: TownBlock): boolean => ringContains(outlineOf(block), precinct.anchor)
  const host = quarters.find(({ block }) => holdsAnchor(block))
  if (!host) return quarters

  const type = host.district.kind === 'oldTown' ? STREETS.lane : STREETS.street
  const result = quarters.filter((quarter) => quarter !== host)
  let grounds = host.block
  for (const side of [0, 2, 1, 3]) {
    const frame = turned(frameAt(precinct.anchor, heading(precinct.degrees)), side * 90)
    const reach = at(precinct.size, side) / 2
    const fence = [frame(reach, -REACH_M), frame(reach, REACH_M)]
    for (const block of surveyor.cut(grounds, fence, type, THINNEST_LEFTOVER_M) ?? []) {
      if (holdsAnchor(block)) grounds = block
      else result.push({ block, district: host.district })
    }
  }
  return [...result, { block: grounds, district: precinct }]
}
