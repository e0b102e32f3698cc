import type { Point } from '@/lib/city/geometry/point'
import { build, roofed } from '@/lib/city/town/buildings'
import { circle } from '@/lib/city/town/drafting/figures'
import { frameAt } from '@/lib/city/town/drafting/frame'
import type { Site } from '@/lib/city/town/site'

const TOWER = { radius: [6, 8], eaves: [13, 20], rise: [10, 14], survival: 0.75 } as const

/** The gun towers that outlived the town wall. */
export function buildBastionTowers(site: Site, bastions: Point[]): void {
  const { random } = site
  for (const bastion of bastions.filter(() => random.chance(TOWER.survival))) {
    const footprint = circle(frameAt(bastion, [1, 0]), [0, 0], random.within(TOWER.radius))
    const volume = roofed('cone', random.within(TOWER.eaves), random.within(TOWER.rise))
    build(site, footprint, { building: 'tower', historic: 'tower', ...volume })
  }
}
