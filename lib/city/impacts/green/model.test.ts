import { expect, test } from 'vitest'
import { box, line } from '@/lib/city/testing/features'
import { CityLayout } from '../layout'
import { changeAt, cityOf, expectUpdatesToMatch, surveyOf, valueAt } from '../testing/cities'
import { green } from './model'

const park = (...sides) => box(sides, { leisure: 'park' })
const house = (x) => box([x, 0, x + 10, 10], { building: 'house', 'building:levels': '2' })
const assess = (features, changes) => green.assess(new CityLayout(surveyOf(features), changes))
const hasSpace = (features, ...changes) => valueAt(assess(features, changes).map(), [0, 0]) < 200

test('each cell has its straight distance to the nearest space', () => {
  const map = assess([park(-300, -200, -200, -100), park(100, 40, 200, 120)]).map()
  const away = ([x, z], [west, north, east, south]) =>
    Math.hypot(Math.max(west - x, 0, x - east), Math.max(north - z, 0, z - south))
  const isWrong = (metres, cell) => {
    const at = map.middleOf(cell)
    const expected = Math.min(away(at, [-298, -198, -202, -102]), away(at, [102, 42, 198, 118]))
    return Math.abs(metres - expected) > 0.1
  }
  expect(map.values.findIndex(isWrong)).toBe(-1)
})

test('a space is half a hectare, and adjoining areas count together', () => {
  const wood = (west) => box([west, 1, west + 30, 71], { natural: 'wood' })
  expect([hasSpace([park(1, 1, 71, 71)]), hasSpace([park(1, 1, 101, 51)])]).toEqual([false, true])
  expect([71, 85].map((west) => hasSpace([park(1, 1, 71, 71), wood(west)]))).toEqual([true, false])
})

test('a private garden is no green space', () => {
  expect(hasSpace([box([0, 0, 99, 99], { leisure: 'garden', access: 'private' })])).toBe(false)
})

test.each(['park', 'pond'])('a new %s counts, alone or with a lawn beside it', (kind) => {
  const round = (radiusM) => changeAt(kind, [0, 0], { radiusM })
  expect([hasSpace([], round(39)), hasSpace([], round(40))]).toEqual([false, true])
  expect(hasSpace([park(20, -30, 80, 30)], round(30))).toBe(true)
})

test('a building takes from a park until it is cleared, and a river is no part of a new one', () => {
  const lawn = park(0, 0, 72, 72)
  const hall = box([20, 20, 50, 50], { building: 'yes' })
  expect(hasSpace([lawn], changeAt('building', [36, 36]))).toBe(false)
  expect([hasSpace([lawn, hall]), hasSpace([lawn, hall], changeAt('clear', [35, 35]))]).toEqual([
    false,
    true,
  ])
  expect(hasSpace([box([0, -99, 99, 99], { natural: 'water' })], changeAt('park', [0, 0]))).toBe(
    false,
  )
})

test('residents count within 300 m', () => {
  const homes = [house(-20), house(20)]
  expect(assess(homes).figure()).toBe(0)
  expect(assess([...homes, park(-400, -50, -300, 50)]).figure()).toBeCloseTo(4, 1)
})

test('data of buildings alone gives no figure', () => {
  expect(green.missing(cityOf([house(0)]))).toMatch(/no parks/)
  expect(
    green.missing(
      cityOf([
        line(
          [
            [0, 0],
            [9, 9],
          ],
          { highway: 'residential' },
        ),
      ]),
    ),
  ).toBeUndefined()
})

test('an update equals a full recompute', () => {
  const lawns = [park(-300, -200, -230, -125), park(0, 0, 60, 60), park(-350, 150, 350, 165)]
  const survey = surveyOf([...lawns, house(20), house(-250)], { columns: 100 })
  expectUpdatesToMatch(green, survey, { runs: 30, within: 0 })
})
