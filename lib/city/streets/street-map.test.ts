import { expect, test } from 'vitest'
import { box, line, modelOf, point } from '@/lib/city/testing/features'
import { hillyModel } from '@/lib/city/testing/hills'
import { area } from '@/lib/geometry/polygon'
import { CityStreetMap } from '@/lib/protocol/street-map'
import { encodeStreetMap } from './street-map'

const stored = (model) => CityStreetMap.parse(JSON.parse(encodeStreetMap(model)))
// prettier-ignore
const EAST = [[-100, 0], [0, 0], [100, 0]]
const wayWith = (tags) => stored(modelOf(line(EAST, tags))).ways[0]

test('a road keeps its line, its traffic and its pavements', () => {
  expect(wayWith({ highway: 'secondary', lanes: '2', oneway: 'yes', maxspeed: '40' })).toEqual({
    kind: 'secondary',
    line: EAST,
    widthM: 6.6,
    pavementM: 2.5,
    traffic: { lanes: 2, speedKmh: 40, oneWay: true },
    isLit: true,
  })
})

test.each([
  [{ surface: 'sett' }, 'surface', 'cobbles'],
  [{ surface: 'cobblestone:flattened' }, 'surface', 'cobbles'],
  [{ surface: 'fine_gravel' }, 'surface', 'gravel'],
  [{ surface: 'metal' }, 'surface', undefined],
  [{ highway: 'track' }, 'surface', 'gravel'],
  [{ highway: 'path', surface: 'asphalt' }, 'surface', 'asphalt'],
  [{ sidewalk: 'no' }, 'pavementM', undefined],
  [{ 'sidewalk:width': '4,5' }, 'pavementM', 4.5],
  [{ 'sidewalk:width': 'wide' }, 'pavementM', 2.5],
  [{ lane_markings: 'no' }, 'isUnmarked', true],
  [{ highway: 'footway', footway: 'crossing', crossing: 'unmarked' }, 'isUnmarked', true],
  [{ highway: 'footway', footway: 'crossing', 'crossing:markings': 'no' }, 'isUnmarked', true],
  [{ highway: 'footway', footway: 'crossing', crossing: 'zebra' }, 'isUnmarked', undefined],
])('%o gives the %s %s', (tags, field, value) => {
  expect(wayWith({ highway: 'residential', ...tags })[field]).toBe(value)
})

test('a crossing that is mapped as a point counts if it is marked and on a road', () => {
  const { zebras } = stored(
    modelOf(
      line(EAST, { highway: 'residential' }),
      point([0, 0], { highway: 'crossing' }),
      point([100, 0], { highway: 'crossing', crossing: 'unmarked' }),
      point([0, 50], { highway: 'crossing' }),
    ),
  )
  expect(zebras).toEqual([[0, 0]])
})

test('in a flat city a road rises with its deck, and an elevated railway is left out', () => {
  const { ways, decks } = stored(
    modelOf(
      box([-30, -200, 30, 200], { natural: 'water' }),
      line(EAST, { highway: 'primary', bridge: 'yes' }),
      // prettier-ignore
      line([[60, -50], [60, 50]], { railway: 'rail', bridge: 'yes' }),
    ),
  )
  expect(ways.map(({ kind }) => kind)).toEqual(['primary'])
  const { heights } = ways[0]
  expect([heights[0], heights.at(-1)]).toEqual([0, 0])
  expect(Math.max(...heights)).toBeCloseTo(Math.max(...decks[0].heights), 1)
})

test("on terrain a bridge's heights count from the lowest ground", () => {
  const valley = (x) => 500 + Math.min(Math.abs(x), 100) * 0.2
  const model = hillyModel(valley, [line(EAST, { highway: 'primary', bridge: 'yes' })])
  const { ways, decks } = stored(model)
  for (const y of [...ways[0].heights, ...decks[0].heights])
    expect(Math.abs(y - 18)).toBeLessThan(5)
})

test('a tram takes the heights of the bridge that it runs along, but not of one that it crosses', () => {
  const valley = (x) => 500 + Math.min(Math.abs(x), 100) * 0.2
  const { ways } = stored(
    hillyModel(valley, [
      line(EAST, { highway: 'primary', bridge: 'yes' }),
      line(EAST, { railway: 'tram' }),
      line(
        EAST.map(([x, z]) => [z, x]),
        { railway: 'tram' },
      ),
    ]),
  )
  expect(Math.min(...ways[1].heights)).toBeGreaterThan(13)
  expect(ways[2].heights).toBeUndefined()
})

test('a lawn is cut out of the square round it, but a square stays whole in a park', () => {
  const { areas } = stored(
    modelOf(
      box([-100, -100, 100, 100], { leisure: 'park' }),
      box([-20, -20, 20, 20], { place: 'square' }),
      box([-5, -5, 5, 5], { landuse: 'grass' }),
    ),
  )
  expect(areas.map(({ kind, polygon }) => [kind, Math.round(area(polygon))])).toEqual([
    ['green', 40_000],
    ['square', 1500],
    ['green', 100],
  ])
})
