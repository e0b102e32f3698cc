import fc from 'fast-check'
import { expect, test } from 'vitest'
import { box } from '@/lib/city/testing/features'
import { columnsFor } from './cells'
import { LayoutDifference } from './difference'
import { CityLayout, OCCUPANT } from './layout'
import { anyChange, BLOCKS, changeAt, rolling, surveyOf, valueAt } from './testing/cities'

test('cells cover the map exactly, and are at most 4 m on one up to 4 km wide', () => {
  for (const widthM of [100, 468, 1996, 2004, 3999, 4000]) {
    const columns = columnsFor({ widthM })
    expect([columns % 4, widthM / columns <= 4]).toEqual([0, true])
  }
  expect(columnsFor({ widthM: 60_000 })).toBe(1280)
})

test('the surface has buildings, walls and ponds, and no canopies', () => {
  const features = [
    box([0, 0, 40, 20], { building: 'yes', height: '30' }),
    box([100, 0, 140, 20], { building: 'roof', height: '6', min_height: '5' }),
  ]
  const { surface, ground, occupant } = new CityLayout(surveyOf(features, { heightAt: () => 10 }), [
    changeAt(
      'wall',
      [
        [-100, 102],
        [100, 102],
      ],
      { heightM: 3 },
    ),
    changeAt('pond', [-200, -100], { depthM: 2 }),
  ])
  const places = [
    [20, 10],
    [120, 10],
    [0, 102],
    [-200, -100],
  ]
  expect(places.map((at) => valueAt(surface, at))).toEqual([40, 10, 13, 8])
  expect(places.map((at) => valueAt(ground, at))).toEqual([10, 10, 10, 8])
  expect(occupant[surface.cellAt([0, 102])]).toBe(OCCUPANT.wall)
})

test('a plan laid over the bare city equals one laid out afresh, and the difference finds each change', () => {
  const overlapping = box([-340, -250, -250, -150], { building: 'yes', height: '12' })
  const survey = surveyOf([...BLOCKS, overlapping], { columns: 100, heightAt: rolling })
  const bare = new CityLayout(survey)
  const property = fc.property(fc.array(anyChange, { maxLength: 8 }), (changes) => {
    const [over, afresh] = [new CityLayout(survey, changes, bare), new CityLayout(survey, changes)]
    expect(new LayoutDifference(over, afresh).cells).toEqual([])
    expect(over.occupant.every((held, cell) => held === afresh.occupant[cell])).toBe(true)
    const changed = new Set(new LayoutDifference(bare, over).cells)
    const isSeen = (heightM, cell) => heightM === bare.surface.get(cell) || changed.has(cell)
    expect(over.surface.values.every(isSeen)).toBe(true)
  })
  fc.assert(property, { numRuns: 25 })
})
