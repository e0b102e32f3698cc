import type { Ring } from '@/lib/city/geometry/ring'
import { build, flat, pitched, STOREY_M } from '@/lib/city/town/buildings'
import { rectangle } from '@/lib/city/town/drafting/figures'
import { rotate } from '@/lib/city/town/drafting/frame'
import { oblongOf } from '@/lib/city/town/drafting/oblong'
import { plantGroves } from '@/lib/city/town/greenery'
import { fits, latticeOver } from '@/lib/city/town/placing'
import type { Range } from '@/lib/city/town/random'
import type { Site } from '@/lib/city/town/site'

interface Estate {
  /** The first length that fits is built. */
  lengths: number[]
  depth: number
  storeys: Range
  spacing: [along: number, across: number]
  /** Its angle to the plot. */
  degrees: number
  roofSlope?: number
}

const ESTATES: Estate[] = [
  { lengths: [72, 54, 36], depth: 13, storeys: [7, 9], spacing: [84, 44], degrees: 90 },
  {
    lengths: [50, 38, 26],
    depth: 11,
    storeys: [3, 4],
    spacing: [60, 30],
    degrees: 90,
    roofSlope: 0.5,
  },
  {
    lengths: [56, 42, 28],
    depth: 12,
    storeys: [4, 5],
    spacing: [66, 34],
    degrees: 0,
    roofSlope: 0.4,
  },
  { lengths: [20], depth: 18, storeys: [10, 14], spacing: [44, 44], degrees: 35 },
]
const ELBOW_ROOM_M = 5

/** Post-war housing: one type of block, repeated across a lawn. */
export function buildSlabs(site: Site, plot: Ring): void {
  const { lengths, depth, storeys, spacing, degrees, roofSlope } = site.random.pick(ESTATES)
  const eaves = site.random.whole(storeys) * STOREY_M
  site.addArea([plot], { landuse: 'grass' })

  for (const frame of latticeOver(plot, rotate(oblongOf(plot).forward, degrees), ...spacing)) {
    const places = lengths.flatMap((length) =>
      [0, 1, -1].map((end) => ({ length, shift: (end * (Math.max(...lengths) - length)) / 2 })),
    )
    const place = places.find(({ length, shift }) =>
      fits(site, plot, rectangle(frame, [shift, 0], length + ELBOW_ROOM_M, depth + ELBOW_ROOM_M)),
    )
    if (!place) continue
    const slab = rectangle(frame, [place.shift, 0], place.length, depth)
    const volume = roofSlope ? pitched(slab, eaves, { slope: roofSlope }) : flat(eaves)
    build(site, slab, { building: 'apartments', ...volume })
  }
  plantGroves(site, plot)
}
