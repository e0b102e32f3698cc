import { stationsAlong, type Polyline } from '@/lib/geometry/line'
import { times } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import { closed, extent, ringContains, type Ring } from '@/lib/geometry/polygon'
import { alongside, rectangle } from './drafting/figures'
import { frameAt } from './drafting/frame'
import type { RandomRange } from './random'
import type { TownSite } from './site'

/** The ground that a tree keeps to itself. Its crown reaches further. */
const TREE_ROOM_M = 3.6
const ROW_SPACING_M = 13

export const TREE_HEIGHTS = {
  garden: [5, 10],
  street: [9, 12],
  park: [11, 19],
} satisfies Record<string, RandomRange>

export function plantTree(site: TownSite, point: PlanePoint, heights: RandomRange): void {
  const room = rectangle(frameAt(point, [1, 0]), [0, 0], TREE_ROOM_M, TREE_ROOM_M)
  if (!site.claim(room)) return
  site.addPoint(point, { natural: 'tree', height: site.random.within(heights) })
}

export function plantRow(site: TownSite, line: Polyline, offset = 0): void {
  for (const { point } of stationsAlong(alongside(line, offset), ROW_SPACING_M)) {
    plantTree(site, point, TREE_HEIGHTS.street)
  }
}

/** Random points in a plot, about one for each `areaEach` square metres. */
export function scatter(site: TownSite, plot: Ring, areaEach: number): PlanePoint[] {
  const [eastWest, southNorth] = [extent(plot, [1, 0]), extent(plot, [0, 1])]
  const boxArea = (eastWest[1] - eastWest[0]) * (southNorth[1] - southNorth[0])
  const count = Math.round(boxArea / areaEach)
  const { random } = site
  return times(count, (): PlanePoint => [
    random.within(eastWest),
    random.within(southNorth),
  ]).filter((point) => ringContains(plot, point))
}

export function plantScattered(
  site: TownSite,
  plot: Ring,
  areaEach: number,
  heights: RandomRange,
): void {
  for (const point of scatter(site, plot, areaEach)) plantTree(site, point, heights)
}

const GROVE = { wavelength: 110, threshold: 0.08, areaEach: 130 }

/** Clumps of tall trees with open lawn between them. */
export function plantGroves(site: TownSite, plot: Ring): void {
  const shade = site.random.field(GROVE.wavelength)
  for (const point of scatter(site, plot, GROVE.areaEach)) {
    if (shade(point) > GROVE.threshold) plantTree(site, point, TREE_HEIGHTS.park)
  }
}

const GREEN_EDGE_M = 3

/** A lawn edged with trees. */
export function plantGreen(site: TownSite, plot: Ring, name?: string): void {
  site.addArea([plot], { leisure: 'park', name })
  plantRow(site, closed(plot), GREEN_EDGE_M)
}
