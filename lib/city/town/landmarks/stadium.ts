import type { Point } from '@/lib/city/geometry/point'
import type { Ring } from '@/lib/city/geometry/ring'
import { times } from '@/lib/city/lists'
import { flat, type Part } from '@/lib/city/town/buildings'
import { rectangle } from '@/lib/city/town/drafting/figures'
import { heading, type Frame } from '@/lib/city/town/drafting/frame'
import { plantGreen, plantGroves } from '@/lib/city/town/greenery'
import type { District } from '@/lib/city/town/layout/district-plan'
import type { Site } from '@/lib/city/town/site'
import { box, raise, type Model } from './model'
import { frameOf } from './precincts'

const PITCH_M = [100, 62] as const
/** Half the length and width of the opening inside the stands. */
const BOWL_M = [61, 42] as const
const SEGMENTS = 28
/** Below 1, the oval swells towards a rectangle. */
const ROUNDNESS = 0.55
const TIERS = [
  { from: 0, to: 5, top: 3 },
  { from: 5, to: 10, top: 7 },
  { from: 10, to: 15, top: 12 },
  { from: 15, to: 19, top: 21 },
]
const CANOPY = { from: 7, to: 21, base: 21, top: 22.5 }
const MAST = { at: [62, 45], top: 42 } as const

function rim(frame: Frame, segment: number, out: number): Point {
  const swell = (share: number): number => Math.sign(share) * Math.abs(share) ** ROUNDNESS
  const [x, y] = heading(((segment + 0.5) * 360) / SEGMENTS)
  return frame(swell(x) * (BOWL_M[0] + out), swell(y) * (BOWL_M[1] + out))
}

function stand(frame: Frame, segment: number, { from, to }: { from: number; to: number }): Ring {
  const next = (segment + 1) % SEGMENTS
  return [
    rim(frame, segment, from),
    rim(frame, segment, to),
    rim(frame, next, to),
    rim(frame, next, from),
  ]
}

const STADIUM: Model = {
  size: [164, 126],
  tags: { building: 'stadium', name: 'Vindevallen' },
  parts: (frame) => [
    ...times(SEGMENTS, (segment): Part[] => [
      ...TIERS.map((tier): Part => [stand(frame, segment, tier), flat(tier.top)]),
      [stand(frame, segment, CANOPY), flat(CANOPY.top, CANOPY.base)],
    ]).flat(),
    ...[1, -1].flatMap((x) =>
      [1, -1].flatMap((y) => {
        const at: Point = [x * MAST.at[0], y * MAST.at[1]]
        return [
          box(frame, { at, size: [1.5, 1.5], top: MAST.top }),
          box(frame, { at, size: [5, 2], base: MAST.top, top: MAST.top + 4 }),
        ]
      }),
    ),
  ],
}

export function buildStadium(site: Site, plot: Ring, district: District): void {
  const frame = raise(site, plot, frameOf(district), STADIUM)
  if (frame) site.take(rectangle(frame, [0, 0], ...STADIUM.size))
  plantGreen(site, plot)
  plantGroves(site, plot)
  if (!frame) return
  site.addArea([rectangle(frame, [0, 0], ...PITCH_M)], {
    leisure: 'pitch',
    sport: 'soccer',
    lit: 'yes',
  })
}
