import { roofed, type Part } from '@/lib/city/town/buildings'
import { rectangle } from '@/lib/city/town/drafting/figures'
import { box, hall, roundTower, steeple, type Model } from './model'

const SIDES = [1, -1]
const BAYS_M = [-31, -22, -13, -4, 5]

/** Brick Gothic, with twin spires in the west and an apse in the east. */
export const CATHEDRAL: Model = {
  size: [112, 58],
  tags: { building: 'cathedral', amenity: 'place_of_worship', name: 'Domkyrkan' },
  parts: (frame) => [
    hall(frame, { at: [-2, 0], size: [96, 16], eaves: 32, slope: 1.6 }),
    hall(frame, { at: [19, 0], size: [16, 56], eaves: 32, slope: 1.6, gableFirst: true }),
    roundTower(frame, 'cone', { at: [46, 0], width: 16, eaves: 32, top: 44 }),
    roundTower(frame, 'cone', { at: [42, 0], width: 27, eaves: 15, top: 24 }),
    roundTower(frame, 'cone', { at: [19, 0], width: 5, base: 40, eaves: 50, top: 70 }),
    ...SIDES.flatMap((side): Part[] => [
      box(frame, { at: [-45, side * 11], size: [15, 15], top: 58 }),
      steeple(frame, { at: [-45, side * 11], width: 12.5, base: 58, eaves: 60, top: 108 }),
      ...SIDES.flatMap((x) =>
        SIDES.map((y) => {
          const at: [number, number] = [-45 + x * 6, side * 11 + y * 6]
          return steeple(frame, { at, width: 3, base: 58, eaves: 61, top: 70 })
        }),
      ),
      ...[...BAYS_M, 33].map((x) =>
        hall(frame, {
          at: [x, side * 13],
          size: [9, 12],
          eaves: 16,
          slope: 1.4,
          gableFirst: true,
        }),
      ),
    ]),
  ],
}

export function parishChurch(name: string, spire: number): Model {
  return {
    size: [48, 25],
    tags: { building: 'church', amenity: 'place_of_worship', name },
    parts: (frame) => [
      hall(frame, { at: [2, 0], size: [32, 15], eaves: 16, slope: 1.4 }),
      hall(frame, { at: [9, 0], size: [10, 24], eaves: 14, slope: 1.4, gableFirst: true }),
      roundTower(frame, 'cone', { at: [18, 0], width: 11, eaves: 13, top: 21 }),
      steeple(frame, { at: [-18, 0], width: 10, eaves: spire * 0.52, top: spire }),
    ],
  }
}

export const DOMED_CHURCH: Model = {
  size: [44, 44],
  tags: { building: 'church', amenity: 'place_of_worship', name: 'Söderkyrkan' },
  parts: (frame) => [
    hall(frame, { at: [0, 0], size: [43, 17], eaves: 19, slope: 0.6 }),
    hall(frame, { at: [0, 0], size: [17, 43], eaves: 19, slope: 0.6, gableFirst: true }),
    [rectangle(frame, [0, 0], 27, 27), roofed('pyramidal', 22, 3)],
    roundTower(frame, 'dome', { at: [0, 0], width: 22, base: 22, eaves: 35, top: 49 }),
    roundTower(frame, 'cone', { at: [0, 0], width: 4, base: 48, eaves: 53, top: 60 }),
  ],
}
