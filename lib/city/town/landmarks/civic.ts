import { clad, roofed, type TownBuildingPart } from '@/lib/city/town/buildings'
import { rectangle } from '@/lib/city/town/drafting/figures'
import { turned } from '@/lib/city/town/drafting/frame'
import { box, hall, roundTower, steeple, type Model } from './model'

const SIDES = [1, -1]

export const TOWN_HALL: Model = {
  size: [56, 26],
  tags: {
    building: 'civic',
    amenity: 'townhall',
    name: 'Rådhuset',
    ...clad('brick', '#a8583f', 'copper'),
  },
  parts: (frame) => [
    hall(frame, { at: [0, 3], size: [52, 16], eaves: 17, slope: 1.2 }),
    ...SIDES.map((side) =>
      hall(frame, { at: [side * 21, 0], size: [12, 25], eaves: 17, slope: 1.4, gableFirst: true }),
    ),
    box(frame, { at: [0, -7], size: [10, 10], top: 38 }),
    roundTower(frame, 'dome', { at: [0, -7], width: 8.5, base: 38, eaves: 44, top: 50 }),
    roundTower(frame, 'cone', { at: [0, -7], width: 3, base: 49, eaves: 53, top: 66 }),
  ],
}

/** Four wings round a courtyard, with a round tower at each corner and a keep. */
export const CASTLE: Model = {
  size: [84, 66],
  tags: {
    building: 'castle',
    historic: 'castle',
    name: 'Vindehus',
    ...clad('stone', undefined, 'slate'),
  },
  parts: (frame) => [
    ...SIDES.flatMap((side): TownBuildingPart[] => [
      hall(frame, { at: [0, side * 19], size: [66, 12], eaves: 18, slope: 1.15 }),
      hall(frame, { at: [side * 28, 0], size: [12, 40], eaves: 18, slope: 1.15, gableFirst: true }),
      roundTower(frame, 'cone', { at: [side * 33, 24], width: 16, eaves: 25, top: 40 }),
      roundTower(frame, 'dome', { at: [side * 33, -24], width: 17, eaves: 23, top: 32 }),
      roundTower(frame, 'cone', { at: [side * 33, -24], width: 3, base: 31, eaves: 34, top: 42 }),
    ]),
    steeple(frame, { at: [0, 17], width: 14, eaves: 38, top: 58 }),
  ],
}

export const STATION_HOUSE: Model = {
  size: [124, 24],
  tags: {
    building: 'train_station',
    name: 'Centralstationen',
    ...clad('brick', '#c2a070', 'metal'),
  },
  parts: (frame) => [
    hall(frame, { at: [0, 2], size: [112, 16], eaves: 13, slope: 0.7 }),
    hall(frame, { at: [0, 0], size: [28, 23], eaves: 20, slope: 0.6, gableFirst: true }),
    steeple(frame, { at: [19, -6], width: 8, eaves: 38, top: 50 }),
    ...SIDES.map((side) => steeple(frame, { at: [side * 51, 1], width: 20, eaves: 17, top: 25 })),
  ],
}

export const THEATRE: Model = {
  size: [54, 34],
  tags: {
    building: 'civic',
    amenity: 'theatre',
    name: 'Stora teatern',
    ...clad('stone', 'cream', 'copper'),
  },
  parts: (frame) => [
    hall(frame, { at: [2, 0], size: [48, 32], eaves: 16, slope: 0.3, shape: 'hipped' }),
    hall(frame, { at: [-22, 0], size: [9, 20], eaves: 14, slope: 0.4 }),
    hall(frame, { at: [14, 0], size: [17, 22], eaves: 29, slope: 0.4 }),
    roundTower(frame, 'dome', { at: [-6, 0], width: 21, base: 16, eaves: 23, top: 31 }),
  ],
}

export const PLANETARIUM: Model = {
  size: [50, 34],
  tags: { building: 'civic', amenity: 'planetarium', window: 'no', name: 'Planetariet' },
  parts: (frame) => [
    box(frame, { at: [8, 0], size: [32, 20], top: 9 }),
    roundTower(frame, 'dome', { at: [-8, 0], width: 32, eaves: 9, top: 25 }),
  ],
}

/** A row of tilted roofs that climb towards the sea like sails. */
export const CONCERT_HALL: Model = {
  size: [104, 52],
  tags: { building: 'civic', amenity: 'arts_centre', name: 'Konserthuset', ...clad('glass') },
  parts: (frame) => [
    box(frame, { at: [0, 0], size: [102, 50], top: 6 }),
    ...[0, 1, 2, 3].map((sail): TownBuildingPart => {
      const footprint = rectangle(turned(frame, 90), [0, 33 - sail * 22], 30 + sail * 5, 21)
      return [footprint, roofed('skillion', 10 + sail * 4, 12 + sail * 3, 6)]
    }),
  ],
}

export function school(name: string): Model {
  return {
    size: [54, 30],
    tags: { building: 'school', amenity: 'school', name },
    parts: (frame) => [
      hall(frame, { at: [0, 8], size: [52, 13], eaves: 13, slope: 0.8, shape: 'hipped' }),
      ...SIDES.map((side) =>
        hall(frame, {
          at: [side * 20, -3],
          size: [12, 22],
          eaves: 11,
          slope: 0.8,
          gableFirst: true,
        }),
      ),
      steeple(frame, { at: [0, 8], width: 3.5, base: 16, eaves: 21, top: 27 }),
    ],
  }
}

export const WATER_TOWER: Model = {
  size: [30, 30],
  tags: { building: 'water_tower', man_made: 'water_tower', name: 'Vattentornet' },
  parts: (frame) => [
    roundTower(frame, 'cone', { at: [0, 0], width: 9, eaves: 34, top: 35 }),
    roundTower(frame, 'cone', { at: [0, 0], width: 18, base: 31, eaves: 35, top: 36 }),
    roundTower(frame, 'cone', { at: [0, 0], width: 28, base: 35, eaves: 42, top: 46 }),
  ],
}

const BAYS_M = [-31, -22, -13, -4, 5]

/** Brick Gothic, with twin spires in the west and an apse in the east. */
export const CATHEDRAL: Model = {
  size: [112, 58],
  tags: {
    building: 'cathedral',
    amenity: 'place_of_worship',
    name: 'Domkyrkan',
    ...clad('brick', '#b06a4c', 'copper'),
  },
  parts: (frame) => [
    hall(frame, { at: [-2, 0], size: [96, 16], eaves: 32, slope: 1.6 }),
    hall(frame, { at: [19, 0], size: [16, 56], eaves: 32, slope: 1.6, gableFirst: true }),
    roundTower(frame, 'cone', { at: [46, 0], width: 16, eaves: 32, top: 44 }),
    roundTower(frame, 'cone', { at: [42, 0], width: 27, eaves: 15, top: 24 }),
    roundTower(frame, 'cone', { at: [19, 0], width: 5, base: 40, eaves: 50, top: 70 }),
    ...SIDES.flatMap((side): TownBuildingPart[] => [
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
  tags: {
    building: 'church',
    amenity: 'place_of_worship',
    name: 'Söderkyrkan',
    ...clad('plaster', 'white', 'copper'),
  },
  parts: (frame) => [
    hall(frame, { at: [0, 0], size: [43, 17], eaves: 19, slope: 0.6 }),
    hall(frame, { at: [0, 0], size: [17, 43], eaves: 19, slope: 0.6, gableFirst: true }),
    [rectangle(frame, [0, 0], 27, 27), roofed('pyramidal', 22, 3)],
    roundTower(frame, 'dome', { at: [0, 0], width: 22, base: 22, eaves: 35, top: 49 }),
    roundTower(frame, 'cone', { at: [0, 0], width: 4, base: 48, eaves: 53, top: 60 }),
  ],
}
