import { describe, expect, test } from 'vitest'
import { Grid } from '@/lib/city/raster/grid'
import { box, line } from '@/lib/city/testing/features'
import { CityLayout } from '../layout'
import { changeAt, cityOf, expectUpdatesToMatch, surveyOf, valueAt } from '../testing/cities'
import { powerPerMetre } from './emission'
import { noise } from './model'
import { SoundField } from './sound-field'
import { sourcesOf } from './sources'

const road = (x, tags) =>
  line(
    [
      [x, -300],
      [x, 300],
    ],
    { highway: 'secondary', lanes: '2', ...tags },
  )
const wall = (heightM) =>
  changeAt(
    'wall',
    [
      [10, -300],
      [10, 300],
    ],
    { heightM },
  )
const assess = (features, changes, land) =>
  noise.assess(new CityLayout(surveyOf(features, land), changes))
const levelAt = (x, ...city) => valueAt(assess(...city).map(), [x, 2])

describe.each([
  ['cars', 0, [64.7, 68.4, 71.6, 74.1]],
  ['lorries', 1, [76.6, 77.2, 78.7, 80.3]],
])('1,000 %s an hour, 10 m from a long road', (_, lorryShare, levels) => {
  const flows = [30, 50, 70, 90].map((speedKmh) => ({ vehiclesAnHour: 1000, lorryShare, speedKmh }))

  test('have the power that CNOSSOS-EU gives', () => {
    const heard = flows.map((flow) => 10 * Math.log10(powerPerMetre(flow) / (2 * 10)))
    expect(heard).toEqual(levels.map((level) => expect.closeTo(level, 0.8)))
  })

  test('have that level on the map, whichever way the road runs', () => {
    const ground = new Grid({ widthM: 800, heightM: 600 }, 200)
    flows.forEach((flow, index) => {
      const [east, south] = [Math.cos(index * 0.4), Math.sin(index * 0.4)]
      const along = (metres) => [2 + metres * east - 10 * south, 2 + metres * south + 10 * east]
      const sources = sourcesOf([{ line: [along(-600), along(600)], flow }], ground)
      const field = new SoundField(sources, { ground, surface: ground })
      expect(Math.abs(field.levelAt(ground.cellAt([2, 2])) - levels[index])).toBeLessThan(0.4)
    })
  })
})

test('falls by about 3 dB as the distance doubles, and rises by 3 with a second road', () => {
  const map = assess([road(-2)]).map()
  const [near, middle, far] = [10, 22, 46].map((x) => valueAt(map, [x, 2]))
  expect([near - middle, middle - far]).toEqual([expect.closeTo(3.1, 0), expect.closeTo(3.3, 0)])
  expect(levelAt(46, [road(-2), road(94)]) - far).toBeCloseTo(3, 1)
})

test('a wall screens as its height says, and only what is behind it', () => {
  const open = levelAt(30, [road(-2)])
  for (const heightM of [2, 4]) {
    // The same sum, by trigonometry: the road is 12 m before the wall, and the ear 20 m behind it.
    let [heard, whole] = [0, 0]
    for (let angle = -1.45; angle < 1.46; angle += 0.05, whole++) {
      const [before, behind] = [12 / Math.cos(angle), 20 / Math.cos(angle)]
      const over = Math.hypot(before, heightM - 0.5) + Math.hypot(behind, heightM - 1.5)
      heard += 1 / (3 + (40 * (over - Math.hypot(before + behind, 1))) / 0.68)
    }
    const lost = open - levelAt(30, [road(-2)], [wall(heightM)])
    expect(Math.abs(lost + 10 * Math.log10(heard / whole))).toBeLessThan(1)
  }
  expect(levelAt(-34, [road(-2)], [wall(4)])).toBeCloseTo(open, 1)
})

test('a high building screens more than a low one, and so does a ridge', () => {
  const behind = (height) =>
    levelAt(70, [road(0), box([20, -290, 32, 290], { building: 'yes', height })])
  const open = levelAt(70, [road(0)])
  expect(open - behind('3')).toBeGreaterThan(5)
  expect(behind('3') - behind('15')).toBeGreaterThan(8)
  const heightAt = (x) => Math.max(0, 8 - Math.abs(x - 35) / 3)
  expect(open - levelAt(70, [road(0)], [], { heightAt })).toBeGreaterThan(12)
  expect(levelAt(70, [road(0)], [], { heightAt: (x) => 50 + x / 10 })).toBeCloseTo(open, 0)
})

test('a calmed street is silent', () => {
  const calm = (radiusM) => levelAt(10, [road(0)], [changeAt('calm', [0, 0], { radiusM })])
  expect(levelAt(10, [road(0)]) - calm(150)).toBeGreaterThan(12)
  expect(calm(320)).toBe(30)
})

test('residents count by their loudest wall, which is also the level of their roof', () => {
  const house = (x, depthM) =>
    box([x, -20, x + 10, depthM], { building: 'house', 'building:levels': '2' })
  const { figure, map } = assess([road(0, { highway: 'tertiary' }), house(12, 30), house(200, 0)])
  expect(figure()).toBeCloseTo(20, 1)
  expect(valueAt(map(), [18, 2])).toBeCloseTo(valueAt(map(), [10, 2]), 0)
})

test('a city with no roads has no figure', () => {
  expect(noise.missing(cityOf([road(0, { highway: 'footway' })]))).toMatch(/no roads/)
})

test('an update equals a full recompute', () => {
  const blocks = [-200, -60, 40, 150].map((x) => box([x, -80, x + 50, 60], { building: 'house' }))
  const avenue = line(
    [
      [-400, 250],
      [400, -200],
    ],
    { highway: 'primary' },
  )
  const heightAt = (x, z) => 20 + 8 * Math.sin(x / 70) * Math.cos(z / 90)
  const features = [road(0), road(-250, { highway: 'residential' }), avenue, ...blocks]
  expectUpdatesToMatch(noise, surveyOf(features, { heightAt, columns: 100 }), {
    runs: 20,
    within: 0,
  })
})
