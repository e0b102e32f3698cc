import type { Line } from '@/lib/city/geometry/line'
import { between, direction, distance, type Point } from '@/lib/city/geometry/point'
import { thickness } from '@/lib/city/geometry/polygon'
import { centroid, ringContains, type Ring } from '@/lib/city/geometry/ring'
import { at, lowest, sortedBy, steps } from '@/lib/city/lists'
import { frameAt } from '@/lib/city/town/drafting/frame'
import type { Random } from '@/lib/city/town/random'
import { outlineOf, type Block } from './block'
import { DISTRICTS, OLD_TOWN, RAMPARTS, SHORE, type District } from './district-plan'
import { STREETS } from './street-classes'
import { RING_BOULEVARD, WALL_STREET } from './street-plan'
import type { Surveyor } from './subdivide'
import { RIVER } from './water-plan'

export interface Quarter {
  block: Block
  district: District
}

const BORDER = { reach: 900, step: 30, wander: 22, wavelength: 500, thinnest: 25 }
const SHORE_STRIP_M = 17
const BORDER_SHARES = [0.5, 0.4, 0.6, 0.3, 0.7]

const NORTH_BANK: Ring = [...RIVER.map(([x, y]): Point => [x, y]), [1300, 1000], [-1300, 1000]]
const WALLED: Ring = [...WALL_STREET.through, [0, -500], [-400, -300]]

/** The old town and its ramparts are defined by the walls, not by an anchor. */
function historicDistrictAt(point: Point): District | undefined {
  if (!ringContains(NORTH_BANK, point) || !ringContains(RING_BOULEVARD.through, point))
    return undefined
  return ringContains(WALLED, point) ? OLD_TOWN : RAMPARTS
}

/** The strip between a quay and the water, or a rock that no street reaches. */
function isShore(sector: Block): boolean {
  const isStrip = thickness([outlineOf(sector)]) < SHORE_STRIP_M
  return isStrip || !sector.some(({ isStreet }) => isStreet)
}

function borderBetween(random: Random, a: Point, b: Point, share: number): Line {
  const frame = frameAt(between(a, b, share), direction(a, b))
  const wander = random.field(BORDER.wavelength)
  return steps(-BORDER.reach, BORDER.reach, BORDER.step).map((left) =>
    frame(wander([left, 0]) * BORDER.wander, left),
  )
}

/** Gives a sector to a district. Districts that share a sector get a street between them. */
export function quartersOf(sector: Block, surveyor: Surveyor, random: Random): Quarter[] {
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
