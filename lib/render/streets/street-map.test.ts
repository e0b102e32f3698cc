import { gzipSync } from 'node:zlib'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { CityStreetMap, STREET_MAP_FILE } from '@/lib/protocol/street-map'
import { loadStreetMap } from './street-map'
import { EMPTY, mapOf } from './testing/maps'

const load = (files, listed = STREET_MAP_FILE in files) =>
  loadStreetMap(
    { cityFile: async (path) => (path in files ? new Blob([files[path]]) : Promise.reject(path)) },
    { bytes: listed ? { [STREET_MAP_FILE]: 1 } : {} },
  )
const fileOf = (json) => ({ [STREET_MAP_FILE]: gzipSync(JSON.stringify(json)) })

test('places come back within 2.5 cm, however long their line', () => {
  const metres = fc.double({ min: -20_000, max: 20_000, noNaN: true })
  fc.assert(
    fc.property(fc.array(fc.tuple(metres, metres), { minLength: 2 }), (line) => {
      const text = JSON.stringify(CityStreetMap.encode({ ...EMPTY, rivers: [line] }))
      const read = CityStreetMap.parse(JSON.parse(text)).rivers.flat(2)
      line.flat().forEach((value, at) => expect(Math.abs(read[at] - value)).toBeLessThan(0.0251))
    }),
  )
})

test('a folder without a street map gets roads, pavements and decks from streets.json', async () => {
  // prettier-ignore
  const road = { line: [[0, 0], [50, 0]], widthM: 7, lanes: 2, speedKmh: 30, oneWay: false }
  const roads = [road, { ...road, heights: [3, 4], speedKmh: 100 }, { ...road, line: [] }]
  const map = await load({ 'streets.json': JSON.stringify(roads) })
  expect(map.isRoadsOnly).toBe(true)
  expect(map.ways).toMatchObject([{ kind: 'street', pavementM: 2.5 }, { kind: 'motorway' }])
  expect(map.deckIndex.near([[25, 0]])).toEqual([{ line: road.line, heights: [3, 4], widthM: 12 }])
  expect((await load({})).ways).toEqual([])
})

test.each([
  ['is not gzipped', { [STREET_MAP_FILE]: '{}' }],
  ['lacks a list', fileOf({ ways: [] })],
  ['has half a place', fileOf({ ...EMPTY, lamps: [1, 2, 3] })],
  [
    'lacks a height',
    fileOf({ ...EMPTY, decks: [{ line: [0, 0, 9, 9], heights: [1], widthM: 5 }] }),
  ],
])('a street map that %s is named as damaged', async (_, files) => {
  await expect(load(files)).rejects.toThrow('street-map.json.gz is damaged')
})

test('the distance to water is 0 on it, and ignores fountains', () => {
  // prettier-ignore
  const pool = (x, side) => ({ kind: 'water', polygon: [[[x, 0], [x + side, 0], [x + side, side], [x, side]]] })
  const map = mapOf([], { areas: [pool(0, 5), pool(100, 50)] })
  const from = (x) => map.distanceToWater([x, 2], 300)
  expect([from(120), from(2), from(-500)]).toEqual([0, 98, 300])
})
