import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { CityLayout } from '@/lib/city/impacts/layout'
import {
  anyChange,
  BLOCKS,
  changeAt,
  cityOf,
  expectUpdatesToMatch,
  rolling,
  surveyOf,
  valueAt,
} from '@/lib/city/impacts/testing/cities'
import { box } from '@/lib/city/testing/features'
import { hashPlace, sum } from '@/lib/geometry/numbers'
import { Drainage } from './hollows'
import { flood } from './model'
import { settleRain } from './rain'
import { RunoffShares } from './runoff'

const SEA = box([-400, -300, -300, 300], { natural: 'water' })
const house = (x, z) =>
  box([x, z, x + 20, z + 20], { building: 'apartments', 'building:levels': '5' })
const assessed = (survey, changes = []) => flood.assess(new CityLayout(survey, changes))
const risen = (survey, levelM, ...changes) => assessed(survey, changes).map({ levelM, rainMm: 0 })
const rained = (survey, rainMm, ...changes) => assessed(survey, changes).map({ levelM: 0, rainMm })
const volumeOf = ({ values, cellM }) => sum([...values]) * cellM ** 2

const beach = (x) => Math.max(0, (x + 300) / 100)
const coast = () =>
  surveyOf([SEA, ...BLOCKS], { columns: 80, heightAt: (x, z) => (x < -295 ? 0 : rolling(x, z)) })

test('needs terrain', () => {
  expect(flood.missing(cityOf([]))).toMatch(/elevation model/)
  expect(flood.missing(cityOf([], { heightAt: beach }))).toBeUndefined()
})

describe('a level', () => {
  test('climbs a beach, and wets the residents with over 0.1 m at their wall', () => {
    const survey = surveyOf([SEA, house(-200, 0), house(-100, 0)], { heightAt: beach })
    const depths = risen(survey, 1.5)
    expect([-350, -250, -146].map((x) => valueAt(depths, [x, 100]))).toEqual([1.5, 1, 0])
    const figure = (levelM) => Math.round(assessed(survey).figure({ levelM, rainMm: 0 }))
    expect([0, 1.05, 1.15, 2.15].map(figure)).toEqual([0, 0, 40, 80])
  })

  test('reaches low land only over its dike', () => {
    const survey = surveyOf([SEA], { heightAt: (x) => (x < -290 ? 0 : x < -250 ? 2 : -1) })
    expect([0, 1.9, 2.5].map((levelM) => valueAt(risen(survey, levelM), [0, 0]))).toEqual([
      0, 0, 3.5,
    ])
  })

  test('counts from the surface of a river where it passes', () => {
    const river = box([-400, -10, 400, 10], { natural: 'water' })
    const heightAt = (x, z) => 100 + x / 50 + Math.max(0, Math.abs(z) - 12) / 50
    const depths = risen(surveyOf([river], { heightAt }), 1)
    for (const x of [-302, 2, 302]) {
      expect([valueAt(depths, [x, 38]), valueAt(depths, [x, 66])]).toEqual([
        expect.closeTo(0.48, 2),
        0,
      ])
    }
  })

  test('of a lake in the hills does not drown the town below, and a fountain does not rise', () => {
    const [lake, fountain] = [
      [200, -50, 300, 50],
      [-10, 190, 10, 210],
    ].map((sides) => box(sides, { natural: 'water' }))
    const heightAt = (x) => Math.min(49, 10 * beach(x)) + Math.max(0, x - 310) / 10
    const depths = risen(surveyOf([SEA, lake, fountain], { heightAt }), 2)
    expect(
      [
        [250, 0],
        [100, 0],
        [0, 200],
      ].map((at) => valueAt(depths, at)),
    ).toEqual([2, 0, 0])
  })

  test("of the sea fills a lower pond's land to its own height", () => {
    const pond = box([-30, -30, 30, 30], { natural: 'water' })
    const heightAt = (x, z) => (x < -295 ? 0 : Math.min(1, Math.max(-1, Math.hypot(x, z) / 50 - 2)))
    expect(valueAt(risen(surveyOf([SEA, pond], { heightAt }), 2), [2, 2])).toBe(3)
  })

  test('is held by a wall at any angle, until it is over the top', () => {
    const survey = surveyOf([SEA], { columns: 100, heightAt: (x) => (x < -295 ? 0 : 0.5) })
    const onLand = fc.integer({ min: -290, max: 300 })
    // A wall that strays into the water cuts some of the sea off, which must not rise behind it.
    const anywhere = fc.integer({ min: -370, max: 300 })
    const property = fc.property(onLand, anywhere, onLand, (north, middle, south) => {
      const wall = changeAt(
        'wall',
        [
          [north, -300],
          [middle, 0],
          [south, 300],
        ],
        { heightM: 2 },
      )
      const behind = (levelM) => valueAt(risen(survey, levelM, wall), [380, 0])
      expect([behind(1.9), behind(2.6) > 2]).toEqual([0, true])
    })
    fc.assert(property, {
      numRuns: 12,
      examples: [
        [-290, 0, 290],
        [-290, -370, -290],
      ],
    })
  })

  test('that is higher never dries a cell', () => {
    const survey = coast()
    const level = fc.double({ min: 0, max: 5, noNaN: true })
    const property = fc.property(
      fc.array(anyChange, { maxLength: 5 }),
      level,
      level,
      (changes, levelM, more) => {
        const plan = assessed(survey, changes)
        const [low, high] = [levelM, levelM + more].map((each) => ({ levelM: each, rainMm: 40 }))
        const [lower, higher] = [plan.map(low), plan.map(high)]
        expect(lower.values.every((depthM, cell) => higher.get(cell) >= depthM)).toBe(true)
        expect(plan.figure(high)).toBeGreaterThanOrEqual(plan.figure(low))
      },
    )
    fc.assert(property, { numRuns: 15 })
  })
})

describe('rain', () => {
  const bowl = (x, z) => Math.hypot(x, z) / 100
  const PAVED = box([-399, -299, 399, 299], { amenity: 'parking' })

  test('gathers in a bowl as a level lake, by the share that runs off', () => {
    const depths = rained(surveyOf([PAVED], { heightAt: bowl }), 50)
    // The outermost cells drain off the map.
    expect(volumeOf(depths)).toBeCloseTo(0.9 * 0.05 * 792 * 592, -1)
    const surfaceAt = (place) => valueAt(depths, place) + bowl(...place)
    expect(surfaceAt([2, 2])).toBeCloseTo(surfaceAt([62, 42]), 4)
  })

  test('fills a hollow to its brim, and spills on to the next', () => {
    const pit = (x, z, at) => (Math.abs(x - at) < 20 && Math.abs(z) < 20 ? 1 : 0)
    const heightAt = (x, z) => x / 1000 + Math.abs(z) / 20 - pit(x, z, 300) - 3 * pit(x, z, 200)
    const survey = surveyOf([PAVED], { heightAt })
    const [upper, lower] = [302, 202].map(
      (x) => (rainMm) => valueAt(rained(survey, rainMm), [x, 2]),
    )
    expect(upper(5)).toBeLessThan(upper(30))
    expect(upper(30)).toBe(upper(200))
    // All that the upper one has spilt is in the lower.
    const volume = (rainMm) => volumeOf(rained(survey, rainMm))
    expect(volume(30) / volume(5)).toBeCloseTo(6, 3)
    expect(lower(30)).toBeGreaterThan(lower(5))
  })

  test('is less with a park, trees or a pond, and is held by a wall', () => {
    const survey = surveyOf([PAVED], { columns: 100, heightAt: bowl })
    const middle = (...changes) => valueAt(rained(survey, 50, ...changes), [4, 4])
    const ring = [
      [-60, -60],
      [60, -60],
      [60, 60],
      [-60, 60],
      [-60, -60],
    ]
    for (const kind of ['park', 'trees', 'pond']) {
      expect(middle(changeAt(kind, [250, 0], { radiusM: 80 })), kind).toBeLessThan(middle() - 0.005)
    }
    expect(middle(changeAt('wall', ring, { heightM: 3 }))).toBeLessThan(middle() / 3)
  })

  test('is conserved on any ground, with any plan', () => {
    const rough = (salt) => (x, z) => rolling(x, z) + Math.round(4 * hashPlace([x, z], salt)) / 4
    const surveys = [
      coast(),
      ...[1, 2].map((salt) => surveyOf(BLOCKS, { columns: 60, heightAt: rough(salt) })),
    ]
    const plans = fc.array(anyChange, { maxLength: 5 })
    const property = fc.property(
      fc.constantFrom(0, 1, 2),
      plans,
      fc.integer({ min: 1, max: 1000 }),
      (which, changes, rainMm) => {
        const layout = new CityLayout(surveys[which], changes)
        const runoff = new RunoffShares(layout.survey).runoffIn(layout)
        const drainage = new Drainage(layout, layout.survey.isWater)
        const { depths, drained } = settleRain(drainage, layout.occupant, runoff, rainMm / 1000)
        expect((sum([...depths]) + drained) / ((sum([...runoff]) * rainMm) / 1000)).toBeCloseTo(
          1,
          4,
        )
      },
    )
    fc.assert(property, { numRuns: 30 })
  })
})

test.each([
  { levelM: 4, rainMm: 0 },
  { levelM: 2.5, rainMm: 80 },
])('an update equals a full recompute in %o', (water) =>
  expectUpdatesToMatch(flood, coast(), { flood: water, within: 0, runs: 15 }),
)
