import type { Ring } from '@/lib/city/geometry/ring'
import { steps } from '@/lib/city/lists'
import { flat, type Part } from '@/lib/city/town/buildings'
import type { Frame } from '@/lib/city/town/drafting/frame'
import { box, type Model } from '@/lib/city/town/landmarks/model'
import type { Size } from '@/lib/city/town/placing'

/** One side of a hull from stern to bow, in shares of half its length and half its beam. */
// prettier-ignore
const SHEER = [[-1, 0.75], [-0.88, 1], [0.5, 1], [0.8, 0.62]] as const

function hull(frame: Frame, [length, beam]: Size): Ring {
  const side = (sign: number): Ring =>
    SHEER.map(([along, out]) => frame((along * length) / 2, (sign * out * beam) / 2))
  return [...side(-1), frame(length / 2, 0), ...side(1).reverse()]
}

function cabins([footprint, volume]: Part): Part {
  return [footprint, { ...volume, window: 'yes' }]
}

function ship(size: Size, deck: number, above: (frame: Frame) => Part[]): Model {
  return {
    size,
    tags: { building: 'ship' },
    parts: (frame) => [[hull(frame, size), flat(deck)], ...above(frame)],
  }
}

export const FERRY = ship([140, 24], 9, (frame) => [
  cabins(box(frame, { at: [-10, 0], size: [98, 22], base: 9, top: 17 })),
  cabins(box(frame, { at: [-6, 0], size: [78, 18], base: 17, top: 23 })),
  cabins(box(frame, { at: [27, 0], size: [8, 23], base: 23, top: 26 })),
  box(frame, { at: [-28, 0], size: [11, 6], base: 23, top: 34 }),
])

export const FREIGHTER = ship([128, 21], 6, (frame) => [
  cabins(box(frame, { at: [-49, 0], size: [12, 18], base: 6, top: 22 })),
  box(frame, { at: [-58, 0], size: [4, 5], base: 6, top: 25 }),
  ...steps(-34, 33, 13.2).map((x, bay) =>
    box(frame, { at: [x, 0], size: [12.2, 17], base: 6, top: 11.2 + ((bay * 2) % 3) * 2.6 }),
  ),
])

export const COASTER = ship([78, 13], 4, (frame) => [
  cabins(box(frame, { at: [-28, 0], size: [10, 11], base: 4, top: 13 })),
  box(frame, { at: [-31, 0], size: [3, 3], base: 13, top: 17 }),
  ...[-10, 12].map((x) => box(frame, { at: [x, 0], size: [19, 9], base: 4, top: 5.5 })),
])

export const TALL_SHIP = ship([62, 10], 3.5, (frame) =>
  [-17, 0, 16].flatMap((x) => [
    box(frame, { at: [x, 0], size: [0.9, 0.9], base: 3.5, top: 34 }),
    ...[13, 20, 27].map((base) =>
      box(frame, { at: [x, 0], size: [0.7, 13 - base / 4], base, top: base + 0.8 }),
    ),
  ]),
)

export const STEAMER = ship([32, 7], 2, (frame) => [
  cabins(box(frame, { at: [-2, 0], size: [19, 5.5], base: 2, top: 5 })),
  box(frame, { at: [0, 0], size: [2, 2], base: 5, top: 9 }),
])

export const BOAT = ship([10, 3.4], 1.2, (frame) => [
  box(frame, { at: [-0.5, 0], size: [3.6, 2.2], base: 1.2, top: 2.4 }),
])
