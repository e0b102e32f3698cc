import { expect, test } from 'vitest'
import { box, rectangle } from '@/lib/city/testing/features'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { homes } from './homes'
import { CityLayout } from './layout'
import { CitySurvey } from './survey'
import { changeAt, cityOf, expectUpdatesToMatch, surveyOf, valueAt } from './testing/cities'

const flats = (sides, levels) =>
  box(sides, { building: 'apartments', 'building:levels': `${levels}` })
const TOWN = [
  flats([0, 0, 40, 20], 5),
  flats([100, 0, 120, 20], 5),
  box([-200, 0, -160, 20], { building: 'office', 'building:levels': '5' }),
]
const assessed = (survey, ...changes) => homes.assess(new CityLayout(survey, changes))
const residents = (...args) => assessed(...args).figure(NO_FLOOD)

function counted(...cells) {
  const population = cells.map(([sides, residents]) => ({
    outline: rectangle(...sides),
    residents,
  }))
  return new CitySurvey({ ...cityOf(TOWN), population }, 200)
}

test('gives each resident 50 m² of a dwelling, and none of an office', () => {
  const survey = surveyOf(TOWN)
  expect(residents(survey)).toBeCloseTo(80 + 40, 1)
  const map = assessed(survey).map(NO_FLOOD)
  const at = (point) => Math.round(valueAt(map, point))
  expect(
    [
      [20, 10],
      [110, 10],
      [-180, 10],
      [70, 10],
    ].map(at),
  ).toEqual([80, 40, 0, 0])
})

test('counts the floors of overlapping parts once', () => {
  const part = (sides, levels) =>
    box(sides, { 'building:part': 'yes', 'building:levels': `${levels}` })
  const tower = [flats([0, 0, 60, 30], 10), part([0, 0, 60, 30], 2), part([0, 0, 30, 30], 10)]
  expect(residents(surveyOf(tower))).toBeCloseTo((900 * 2 + 900 * 10) / 50, 0)
})

test.each([
  ['new homes', changeAt('building', [0, 200]), +72],
  ['new offices', changeAt('building', [0, 200], { use: 'work' }), 0],
  ['offices in place of homes', changeAt('building', [110, 10], { use: 'work' }), -40],
  ['twice the height', changeAt('raise', [20, 10], { heightM: 32 }), +80],
  ['half the height', changeAt('raise', [20, 10], { heightM: 8 }), -40],
  ['a park', changeAt('park', [20, 10]), -80],
])('follows %s', (_, change, more) => {
  const survey = surveyOf(TOWN)
  expect(residents(survey, change) - residents(survey)).toBeCloseTo(more, 1)
})

test("shares a grid's cell out among its dwellings, by floor area", () => {
  const survey = counted([[-300, -100, 200, 100], 300])
  const shares = survey.buildings.map(({ residents }) => Math.round(residents))
  expect(shares.filter(Boolean).sort()).toEqual([100, 200])
})

test.each([
  ['has only an office', [-250, -50, -150, 50], 30],
  ['has no building', [200, 200, 250, 250], 30],
  ['cuts a building in two', [-10, -10, 20, 30], 30],
  ['is a third on the map', [300, -50, 600, 50], 10],
  ['is off the map', [500, -50, 600, 50], 0],
])("keeps a grid's sum where a cell %s", (_, sides, onMap) => {
  expect(residents(counted([sides, 30]))).toBeCloseTo(onMap, 2)
})

test('an update equals a full recompute', () =>
  expectUpdatesToMatch(homes, surveyOf(TOWN, { columns: 100 })))
