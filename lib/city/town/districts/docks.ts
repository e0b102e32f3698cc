import { quarterTurn, type Point } from '@/lib/city/geometry/point'
import type { Ring } from '@/lib/city/geometry/ring'
import { build, flat, roofed } from '@/lib/city/town/buildings'
import { circle, rectangle } from '@/lib/city/town/drafting/figures'
import { heading } from '@/lib/city/town/drafting/frame'
import type { District } from '@/lib/city/town/layout/district-plan'
import { fits, latticeOver } from '@/lib/city/town/placing'
import type { Site } from '@/lib/city/town/site'
import { fillWithSheds } from './industry'

const TANK = { spacing: 33, radius: [10, 14], height: [11, 18], eastOf: 1075 } as const
const CONTAINERS = {
  size: [12.2, 7.4],
  spacing: [13, 17],
  height: 2.6,
  between: [895, 1010],
} as const

function buildTanks(site: Site, plot: Ring, forward: Point): void {
  for (const frame of latticeOver(plot, forward, TANK.spacing, TANK.spacing)) {
    const tank = circle(frame, [0, 0], site.random.within(TANK.radius), 20)
    if (frame(0, 0)[0] < TANK.eastOf || !fits(site, plot, tank)) continue
    const volume = roofed('cone', site.random.within(TANK.height), 1.5)
    build(site, tank, { building: 'storage_tank', man_made: 'storage_tank', ...volume })
  }
}

function stackContainers(site: Site, plot: Ring, forward: Point): void {
  const { size, spacing, height, between } = CONTAINERS
  for (const frame of latticeOver(plot, forward, ...spacing)) {
    const [x] = frame(0, 0)
    const stack = rectangle(frame, [0, 0], ...size)
    if (x < between[0] || x > between[1] || !fits(site, plot, stack)) continue
    build(site, stack, { building: 'container', ...flat(height * site.random.whole([1, 3])) })
  }
}

/** Tanks and containers on their own piers, and sheds on the rest. */
export function buildDocks(site: Site, plot: Ring, { degrees }: District): void {
  const alongPiers = quarterTurn(heading(degrees))
  site.addArea([plot], { landuse: 'industrial' })
  buildTanks(site, plot, alongPiers)
  stackContainers(site, plot, alongPiers)
  fillWithSheds(site, plot, heading(degrees))
  fillWithSheds(site, plot, alongPiers)
}
