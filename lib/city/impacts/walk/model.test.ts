import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { box, line, point } from '@/lib/city/testing/features'
import { LayoutDifference } from '../difference'
import { CityLayout } from '../layout'
import {
  anyChange,
  changeAt,
  cityOf,
  expectUpdatesToMatch,
  surveyOf,
  valueAt,
} from '../testing/cities'
import { walk } from './model'

const STREET = { highway: 'residential' }
const RIVER = box([-400, -30, 400, 30], { natural: 'water' })
const way = (tags, ...points) => line(points, tags)
const eastWest = (z, tags = STREET) => way(tags, [-400, z], [400, z])
const northSouth = (x, tags = STREET) => way(tags, [x, -100], [x, 100])
const stop = (x, z) => point([x, z], { highway: 'bus_stop' })
const BANKS = [eastWest(-100), eastWest(100), stop(0, -100)]
const NEVER = 120
const about = (minutes) => expect.closeTo(minutes, 0.7)

function minutesIn(features, changes = [], land = {}) {
  const map = walk.assess(new CityLayout(surveyOf(features, land), changes)).map()
  return (x, z) => valueAt(map, [x, z])
}

test('streets are walked at 80 m a minute with no short cuts, and open ground more slowly', () => {
  const minutes = minutesIn([way(STREET, [0, 0], [320, 0], [320, 40], [0, 40]), stop(0, 0)])
  expect([minutes(320, 0), minutes(0, 40)]).toEqual([about(4), about(8.5)])
  expect([minutes(-160, 0), minutes(-96, -128)]).toEqual([about(2.8), about(2.8)])
})

test('the walk to a stop is slower uphill, and no faster downhill', () => {
  const minutes = minutesIn([eastWest(0), stop(0, 0)], [], { heightAt: (x) => 50 + x / 10 })
  expect([minutes(-320, 0), minutes(320, 0)]).toEqual([about(4 * Math.exp(0.35)), about(4)])
})

test.each([
  ['bridge', -30],
  ['tunnel', 30],
])('a %s does not follow the ground', (tag, middleM) => {
  const span = { ...STREET, [tag]: 'yes' }
  const pieces = [way(span, [0, -100], [0, 0]), way(span, [0, 0], [0, 100])]
  const heightAt = (_, z) => 50 + middleM * Math.max(0, 1 - Math.abs(z) / 90)
  expect(minutesIn([...BANKS, ...pieces], [], { heightAt })(0, 100)).toEqual(about(2.5))
})

describe.each([
  ['a river', RIVER],
  ['a stream', box([-400, 1, 400, 3], { natural: 'water' })],
  ['a railway', way({ railway: 'rail' }, [-400, -70], [400, 70])],
  ['a motorway', eastWest(0, { highway: 'motorway' })],
])('%s', (_, barrier) => {
  const across = (features, changes) => minutesIn([barrier, ...BANKS, ...features], changes)(0, 100)

  test('is crossed only where a way crosses it', () => {
    expect(across([])).toBe(NEVER)
    expect(across([northSouth(200, { highway: 'footway', bridge: 'yes' })])).toEqual(about(7.5))
  })

  test('is crossed by a new bridge, which joins the ways near its ends', () => {
    expect(
      across(
        [],
        [
          changeAt('bridge', [
            [0, -85],
            [0, 85],
          ]),
        ],
      ),
    ).toEqual(about(2.5))
  })
})

test.each([
  [{ highway: 'residential' }, 2.5],
  [{ highway: 'footway', tunnel: 'yes', layer: '-1' }, 2.5],
  [{ highway: 'cycleway', foot: 'no' }, NEVER],
  [{ highway: 'service', access: 'private' }, NEVER],
  [{ highway: 'service', access: 'no', foot: 'yes' }, 2.5],
  [{ highway: 'primary', motorroad: 'yes' }, NEVER],
  [{ highway: 'motorway', bridge: 'yes' }, NEVER],
  [{ highway: 'trunk', bridge: 'yes' }, NEVER],
  [{ highway: 'trunk', sidewalk: 'both' }, 2.5],
  [{ railway: 'tram' }, NEVER],
])('across a railway, %o takes %d minutes', (tags, expected) => {
  const minutes = minutesIn([eastWest(0, { railway: 'rail' }), ...BANKS, northSouth(0, tags)])
  expect(minutes(0, 100)).toEqual(about(expected))
})

test.each([
  { railway: 'rail', bridge: 'yes' },
  { railway: 'subway', tunnel: 'yes' },
  { railway: 'tram' },
])('%o is no barrier', (tags) =>
  expect(minutesIn([eastWest(0, tags), stop(2, -78)])(2, 82)).toEqual(about(2.8)),
)

test('a path beside a railway does not lead over it, and the tracks have a time too', () => {
  const path = way({ highway: 'path' }, [-400, -74], [400, 66])
  const minutes = minutesIn([way({ railway: 'rail' }, [-400, -70], [400, 70]), path, stop(0, -20)])
  expect(minutes(0, 20)).toBe(NEVER)
  expect(minutes(0, -2)).toBeLessThan(1)
})

test('ways that cross meet, unless one is on a bridge', () => {
  const detour = way(STREET, [0, 100], [400, 100], [400, 0])
  const to = (tags) => minutesIn([eastWest(0), northSouth(0, tags), detour, stop(-80, 0)])(0, 100)
  expect([to(STREET), to({ ...STREET, bridge: 'yes' })]).toEqual([about(2.25), about(12.25)])
})

test('streets that the data does not join are reached over open ground', () => {
  expect(minutesIn(BANKS)(0, 100)).toBeCloseTo(3.5, 0)
})

test('a ferry stop in the water serves the nearest bank, and water has no time', () => {
  const minutes = minutesIn([RIVER, point([0, 20], { amenity: 'ferry_terminal' })])
  expect(minutes(0, 60)).toBeLessThan(1)
  expect([minutes(0, -60), minutes(0, 0)]).toEqual([NEVER, NaN])
})

test('a new bridge leads to land with no ways, but not if it ends in the river', () => {
  const by = (...lines) =>
    minutesIn(
      [RIVER, stop(0, -40)],
      lines.map((each) => changeAt('bridge', each)),
    )(0, 80)
  const half = [
    [0, -40],
    [0, 0],
  ]
  expect([
    by(half),
    by(half, [
      [0, 0],
      [0, 40],
    ]),
  ]).toEqual([NEVER, about(1.7)])
})

test('the first stop of a city counts, but a city with no ways has no figure', () => {
  const house = (x) => box([x, 10, x + 10, 20], { building: 'house', 'building:levels': '2' })
  const survey = surveyOf([eastWest(0), house(-300), house(300)])
  const figure = (changes) => walk.assess(new CityLayout(survey, changes)).figure()
  expect(walk.missing(survey.city)).toBeUndefined()
  expect([figure([]), figure([changeAt('stop', [-200, 0])])]).toEqual([0, expect.closeTo(4, 1)])
  expect(walk.missing(cityOf([house(0)]))).toMatch(/no streets/)
})

describe('in a hilly town on a river', () => {
  const streets = [
    northSouth(-300),
    way(STREET, [200, 100], [350, 280]),
    eastWest(200, { railway: 'rail' }),
  ]
  const heightAt = (x, z) => 30 + 15 * Math.sin(x / 70) * Math.cos(z / 90)
  const survey = surveyOf([RIVER, ...BANKS, ...streets], { heightAt, columns: 100 })

  test('an update equals a full recompute', () => expectUpdatesToMatch(walk, survey, { runs: 25 }))

  test('no change lengthens a walk, and none alters the times that it started from', () => {
    const bare = new CityLayout(survey)
    const property = fc.property(
      fc.array(anyChange, { maxLength: 8 }),
      anyChange,
      (plan, change) => {
        const layout = new CityLayout(survey, plan, bare)
        const start = walk.assess(layout)
        const before = start.map().values
        const next = new CityLayout(survey, [...plan, change, changeAt('stop', [250, 150])], bare)
        start.update(new LayoutDifference(layout, next))
        const after = walk.assess(next).map().values
        expect(after.findIndex((minutes, cell) => minutes > before[cell] + 1e-4)).toBe(-1)
        expect(start.map().values.every((minutes, cell) => Object.is(minutes, before[cell]))).toBe(
          true,
        )
      },
    )
    fc.assert(property, { seed: 16, numRuns: 10 })
  })
})
