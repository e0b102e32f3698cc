import { steps } from '@/lib/city/lists'
import { flat, type Part } from '@/lib/city/town/buildings'
import { circle } from '@/lib/city/town/drafting/figures'
import { box, hall, roundTower, type Model } from '@/lib/city/town/landmarks/model'

const SIDES = [1, -1]

/** A gantry on four legs. Its boom reaches out to the right, over the ship. */
export const CRANE: Model = {
  size: [14, 16],
  tags: { building: 'crane', man_made: 'crane' },
  parts: (frame) => [
    ...SIDES.flatMap((x): Part[] => [
      ...SIDES.map((y) => box(frame, { at: [x * 6, y * 7], size: [1.6, 1.6], top: 33 })),
      box(frame, { at: [x * 6, 0], size: [1.4, 15], base: 13, top: 14.6 }),
      box(frame, { at: [0, x * 7], size: [13, 1.4], base: 31, top: 33 }),
    ]),
    box(frame, { at: [0, -10], size: [3.4, 52], base: 33, top: 35.5 }),
    box(frame, { at: [0, 8], size: [7, 9], base: 35.5, top: 40 }),
    box(frame, { at: [0, -7], size: [1.6, 1.6], base: 35.5, top: 50 }),
  ],
}

export const SILO: Model = {
  size: [66, 22],
  tags: { building: 'silo', man_made: 'silo', name: 'Hamnsilon' },
  parts: (frame) => [
    ...steps(-27, 14, 10).flatMap((x) =>
      SIDES.map((side): Part => [circle(frame, [x, side * 5], 5.4), flat(36)]),
    ),
    hall(frame, { at: [-5, 0], size: [50, 6], eaves: 40, slope: 0.6 }),
    box(frame, { at: [24, 0], size: [14, 18], top: 54 }),
  ],
}

export const LIGHTHOUSE_TOWER: Model = {
  size: [12, 12],
  tags: { building: 'lighthouse', man_made: 'lighthouse', name: 'Vinde fyr' },
  parts: (frame) => [
    [circle(frame, [0, 0], 5.5), flat(5)],
    [circle(frame, [0, 0], 3.8), flat(16, 5)],
    [circle(frame, [0, 0], 3.2), flat(27, 16)],
    [circle(frame, [0, 0], 4.6), flat(28, 27)],
    roundTower(frame, 'cone', { at: [0, 0], width: 4.6, base: 28, eaves: 32, top: 36 }),
  ],
}
