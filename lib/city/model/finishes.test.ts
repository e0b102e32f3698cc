import fc from 'fast-check'
import { expect, test } from 'vitest'
import { buildMesh } from '@/lib/city/mesh/build-mesh'
import { BUILDING_KINDS, BUILDING_MATERIALS, packFinish, unpackFinish } from '@/lib/protocol/finish'
import { claddingsOf, kindOf } from './finishes'
import { toSolid } from './solid'
import { readTags } from './tags'

const colorOf = (text) => claddingsOf(readTags({ 'building:colour': text }))?.walls.color

test.each([
  [
    0xcc9966,
    '#CC9966',
    'cc9966',
    '#c96',
    ' # cc9966 ',
    '##cc9966',
    '#cc9966ff',
    'rgb(204, 153, 102)',
    '#c96;white',
  ],
  [0xd2b48c, 'tan', 'Tan', 'tan/white', 'tan, white', 'tan and white', 'nonsense;tan'],
  [0x778899, 'lightslategray', 'light slate grey', 'Light_Slate_Gray'],
  [0xbfbfbf, 'lightgrey', 'light-gray', 'pale grey'],
  [0x493427, 'dark brown', 'darkbrown'],
  [0x93513f, 'red-brown', 'brown_red'],
  [0xa8483a, 'red', 'bright red'],
  [0, 'black', '#000'],
  [undefined, 'various', '#12', 'transparent', 'constructor', '', ';'],
])('reads the colour %s as people write it', (color, ...texts) => {
  expect(texts.map(colorOf)).toEqual(texts.map(() => color))
})

test('any text is a colour or is passed over', () => {
  fc.assert(fc.property(fc.string(), (text) => void expect((colorOf(text) ?? 0) >>> 24).toBe(0)))
})

test.each([
  [{ 'building:material': 'Reinforced concrete' }, { walls: { material: 'concrete' } }],
  [{ 'building:facade:material': 'glass;steel' }, { walls: { material: 'glass' } }],
  [{ 'building:color': '#fff', colour: 'black' }, { walls: { color: 0xffffff } }],
  [
    { 'roof:material': 'roof_tiles', 'roof:color': 'black' },
    { roofs: { material: 'tiles', color: 0 } },
  ],
  [
    { facade_material: 'brick', roof_material: 'tar_paper' },
    { walls: { material: 'brick' }, roofs: { material: 'felt' } },
  ],
  [{ 'building:material': 'cheese' }, undefined],
])('reads the claddings of %j', (tags, claddings) => {
  expect(claddingsOf(readTags(tags))).toEqual(claddings)
})

test.each([
  [{ building: 'detached' }, 6, 'house'],
  [{ building: 'apartments', amenity: 'cafe' }, 15, 'mixed'],
  [{ building: 'apartments', shopfront: 'no' }, 15, 'flats'],
  [{ building: 'yes', shop: 'bakery' }, 4, 'shop'],
  [{ building: 'retail' }, 20, 'mixed'],
  [{ building: 'yes', amenity: 'place_of_worship' }, 12, 'church'],
  [{ building: 'yes', office: 'company' }, 30, 'office'],
  [{ building: 'warehouse', shop: 'trade' }, 8, 'industry'],
  [{ building: 'yes' }, 8, undefined],
])('%j of %d m is of the kind %s', (tags, heightM, kind) => {
  expect(kindOf(readTags(tags), heightM)).toBe(kind)
})

test('a finish comes back from a 32-bit float, with its colour to within 4 in 255', () => {
  const finishes = fc.record({
    kind: fc.constantFrom(...BUILDING_KINDS),
    material: fc.constantFrom(...BUILDING_MATERIALS),
    color: fc.nat(0xffffff),
  })
  fc.assert(
    fc.property(finishes, ({ color, ...style }) => {
      const back = unpackFinish(Math.fround(packFinish({ ...style, color })))
      expect(back).toMatchObject(style)
      for (const at of [0, 8, 16])
        expect(Math.abs(((back.color >> at) & 255) - ((color >> at) & 255))).toBeLessThanOrEqual(4)
    }),
  )
})

test('a part keeps its own colour, and takes the rest from its building', () => {
  // prettier-ignore
  const footprint = [[[0, 0], [9, 0], [9, 9], [0, 9]]]
  const building = {
    outline: [footprint],
    solids: [toSolid(footprint, readTags({ 'building:colour': 'white' }))],
    kind: 'office',
    claddings: { walls: { color: 0, material: 'stone' }, roofs: { material: 'copper' } },
  }
  const { walls, roofs } = buildMesh({ buildings: [building], decks: [] })
  expect([walls, roofs].map(({ finishes }) => unpackFinish(finishes.values[0]))).toEqual([
    { kind: 'office', material: 'stone', color: 0xffffff },
    { kind: 'office', material: 'copper' },
  ])
})
