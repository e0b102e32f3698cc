import { expect, test } from 'vitest'
import { CityLayout } from '@/lib/city/impacts/layout'
import {
  BLOCKS,
  changeAt,
  expectUpdatesToMatch,
  rolling,
  surveyOf,
  valueAt,
} from '@/lib/city/impacts/testing/cities'
import { box } from '@/lib/city/testing/features'
import { times } from '@/lib/geometry/lists'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { sun } from './model'

const radians = (degrees) => (degrees * Math.PI) / 180
const assessed = (survey, ...changes) => sun.assess(new CityLayout(survey, changes))
const hoursOf = (...args) => assessed(...args).map(NO_FLOOD)

/** By the minute: the hours in which a ray from a place to the sun misses a box of 40 × 40 m. */
function hoursBesideTower([x, z], heightM, latitude) {
  const lit = times(720, (minute) => {
    const angle = radians((minute + 0.5) / 4 - 90)
    const [east, south] = [-Math.sin(angle), Math.sin(radians(latitude)) * Math.cos(angle)]
    const spans = [
      [x, east],
      [z, south],
    ].map(([from, pace]) => [(-20 - from) / pace, (20 - from) / pace].sort((a, b) => a - b))
    const enters = Math.max(spans[0][0], spans[1][0])
    const leaves = Math.min(
      spans[0][1],
      spans[1][1],
      heightM / (Math.cos(radians(latitude)) * Math.cos(angle)),
    )
    return enters < 0 || enters > leaves
  })
  return lit.filter(Boolean).length / 60
}

test.each([58, 20, -34])(
  "a lone tower's shadow at latitude %d follows trigonometry",
  (latitude) => {
    const tower = box([-20, -20, 20, 20], { building: 'yes', height: '60' })
    const hours = hoursOf(surveyOf([tower], { latitude, columns: 400 }))
    const poleward = Math.sign(-latitude)
    const tipM = 20 + 60 * Math.tan(radians(Math.abs(latitude)))
    for (const [x, awayM] of [
      [1, 31],
      [41, 35],
      [-61, 1],
      [1, tipM - 6],
      [1, tipM + 6],
      [1, -41],
    ]) {
      const place = hours.middleOf(hours.cellAt([x, poleward * awayM]))
      const wanted = hoursBesideTower(place, 60, latitude)
      expect(Math.abs(valueAt(hours, place) - wanted), `${place}`).toBeLessThan(0.35)
    }
    expect(valueAt(hours, [1, poleward * (tipM - 6)])).toBeLessThan(11)
    expect(valueAt(hours, [1, poleward * (tipM + 6)])).toBe(12)
  },
)

test('a hillside that faces the sun does not shade itself, and one that is turned away does', () => {
  const hours = (slope) =>
    valueAt(
      hoursOf(surveyOf([], { latitude: 55, columns: 100, heightAt: (_, z) => slope * z })),
      [0, 0],
    )
  expect([hours(-0.4), hours(0.6), hours(0.8)]).toEqual([12, 12, 0])
})

test('a mountain past the edge of the map takes the morning', () => {
  // It rises by 45° as seen from the middle, which at the equator the sun passes at nine.
  const heightAt = (x) => (x > 490 ? 500 : 0)
  expect(valueAt(hoursOf(surveyOf([], { columns: 100, heightAt })), [0, 0])).toBeCloseTo(9, 0)
})

test('counts the hectares of open land with two hours, which neither water nor roofs are', () => {
  const lake = box([100, 100, 300, 200], { natural: 'water' })
  const survey = surveyOf([lake], { latitude: 58 })
  expect(assessed(survey).figure(NO_FLOOD)).toBeCloseTo(48 - 2, 1)
  const slab = changeAt('building', [0, 0], { widthM: 400, depthM: 20, heightM: 40, heading: 90 })
  // Its shadow reaches 64 m all day, and the sun gets round its ends.
  const lost = 46 - assessed(survey, slab).figure(NO_FLOOD) - 0.8
  expect(lost).toBeGreaterThan(1)
  expect(lost).toBeLessThan(2.56)
})

test('a wall casts a shadow', () => {
  const wall = changeAt(
    'wall',
    [
      [-400, 2],
      [400, 2],
    ],
    { heightM: 10 },
  )
  const hours = hoursOf(surveyOf([], { latitude: 58 }), wall)
  expect([valueAt(hours, [0, -6]) < 1, valueAt(hours, [0, 10])]).toEqual([true, 12])
})

test('an update equals a full recompute', () =>
  expectUpdatesToMatch(sun, surveyOf(BLOCKS, { latitude: 58, columns: 80, heightAt: rolling }), {
    within: 0,
  }))
