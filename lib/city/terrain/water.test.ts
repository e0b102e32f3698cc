import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { box, line } from '@/lib/city/testing/features'
import { bump, heightsIn, hillyModel } from '@/lib/city/testing/hills'
import { pairs, steps } from '@/lib/geometry/lists'

const COAST = { natural: 'coastline' }
/** With the sea to the south of it. */
// prettier-ignore
const coast = (z) => line([[-400, z], [400, z]], COAST)
const spreadOf = (heights) => Math.max(...heights) - Math.min(...heights)
const at = ({ terrain }, x, z) => terrain.ground.heightAt(x, z)
const climbs = (heights) => pairs(heights).filter(([a, b]) => b > a + 1e-6)

describe('the sea', () => {
  const slope = (x, z) => Math.max(0, 150 - z) * 0.3 + 20 * bump(x, z, [0, 150], 60)
  const city = hillyModel(slope, [coast(100), box([200, 100, 230, 200], { man_made: 'pier' })], {
    cellM: 90,
  })

  test('is level up to the mapped shore, though the model has a hill in the harbour', () => {
    expect(new Set(heightsIn(city, [-400, 100.5, 190, 300]))).toEqual(new Set([0]))
    expect(city.terrain.lowestM).toBe(0)
  })

  test('meets a quay and not a cliff, and leaves the land behind alone', () => {
    const quay = heightsIn(city, [-390, 93, 390, 93])
    expect(Math.min(...quay)).toBeGreaterThan(1)
    expect(Math.max(...quay)).toBeLessThan(slope(0, 93) / 3)
    expect(at(city, 0, -50)).toBeCloseTo(slope(0, -50), 1)
  })

  test('has piers that stand above it, and join the land', () => {
    for (const z of [100, 110, 180]) expect(at(city, 215, z)).toBeCloseTo(1.2, 1)
  })

  test('goes on past the map, and the land meets the map without a step', () => {
    const { surroundings, openWater, ground } = city.terrain
    expect([openWater.heightAt(2000, 4000), surroundings.heightAt(2000, 4000)]).toEqual([1, 0])
    expect([openWater.heightAt(0, -3000), surroundings.heightAt(0, -3000)]).toEqual([0, 945])
    for (const z of steps(-300, 300, surroundings.spacingM)) {
      expect(surroundings.heightAt(400, z)).toBeCloseTo(ground.heightAt(400, z))
    }
  })

  test('is carried on where the model stops at the edge', () => {
    const cut = (x, z) => (Math.abs(x) > 400 || Math.abs(z) > 300 ? NaN : slope(x, z))
    const { surroundings, openWater } = hillyModel(cut, [coast(100)]).terrain
    expect(surroundings.heights.every(Number.isFinite)).toBe(true)
    expect([openWater.heightAt(0, 5000), openWater.heightAt(0, -5000)]).toEqual([1, 0])
    expect(surroundings.heightAt(0, -400)).toBeGreaterThan(120)
  })

  test('has no depths, and neither has land that was built in it, nor a pond on that', () => {
    const pond = box([0, 60, 20, 75], { natural: 'water' })
    const reclaimed = hillyModel((_, z) => -0.2 * (z + 200), [coast(100), pond])
    expect(reclaimed.terrain.lowestM).toBe(0)
    expect(Math.min(...heightsIn(reclaimed, [-390, -190, 390, 50], 10))).toBeGreaterThan(0)
  })

  test('leaves a polder lower than itself, behind a dyke', () => {
    const polder = hillyModel((_, z) => (z > 100 ? 0 : -4), [coast(100)])
    expect([at(polder, 0, 90) > 1, at(polder, 0, -200)]).toEqual([true, -4])
  })

  test('follows the model from where the coastline stops', () => {
    // prettier-ignore
    const short = line([[-400, 100], [0, 100]], COAST)
    const traced = hillyModel((x, z) => Math.max(0, 100 - Math.max(0, x) / 2 - z), [short])
    expect([at(traced, 300, 50), at(traced, 300, -150) > 90]).toEqual([0, true])
    expect(traced.waters).toHaveLength(1)
    expect(traced.warnings.join()).toContain(
      "The coastline stops short of the map's edge in 1 place",
    )
  })

  test('does not cover the land for a scrap of coast at the edge, or a gap in it', () => {
    // prettier-ignore
    const pieces = [[[20, 290], [0, 300]], [[10, 300], [10, 100]], [[30, 80], [400, 80]]]
    const scrappy = hillyModel(
      () => 1,
      pieces.map((points) => line(points, COAST)),
    )
    expect([at(scrappy, -200, -200), at(scrappy, 200, 200)]).toEqual([1, 0])
  })
})

describe('a lake', () => {
  const lake = box([-100, -80, 100, 80], { natural: 'water', water: 'lake' })

  test.each([
    ['a hill in it', (x, z) => 400 + 15 * bump(x, z, [80, 0], 50)],
    ['its bed', (x, z) => 400 - Math.max(0, Math.min(100 - Math.abs(x), 80 - Math.abs(z))) / 2],
  ])('is level at its shore when the model has %s', (_, heightAt) => {
    const heights = heightsIn(hillyModel(heightAt, [lake]), [-100, -80, 100, 80])
    expect(spreadOf(heights)).toBe(0)
    expect(Math.abs(heights[0] - 400)).toBeLessThan(0.5)
  })

  test('on a slope is held by its lower bank', () => {
    const city = hillyModel((x) => 100 + x / 10, [lake])
    expect(Math.min(...heightsIn(city, [-115, -80, -108, 80]))).toBeGreaterThan(at(city, 0, 0))
  })

  test('shares its level with a dock, and not with the pool under its dam', () => {
    const dock = box([100, -20, 160, 20], { waterway: 'dock' })
    const pool = box([-200, -40, -100, 40], { landuse: 'reservoir' })
    const city = hillyModel((x) => (x < -100 ? 20 : x > 100 ? 53 : 50), [lake, dock, pool])
    expect([-150, 0, 140].map((x) => at(city, x, 0))).toEqual([20, 50, 50])
  })
})

describe('a river', () => {
  const banks = box([-400, -30, 400, 30], { natural: 'water', water: 'river' })
  // prettier-ignore
  const centreline = line([[-400, 0], [400, 0]], { waterway: 'river' })
  const valley = (x, z) => 100 - x / 40 + Math.abs(z) / 4 + z / 10

  test.each([
    ['with a centreline', [banks, centreline]],
    ['with only banks', [banks]],
  ])('%s is level across and never climbs, whatever bumps the model has', (_, features) => {
    const bumps = fc.array(
      fc.tuple(fc.integer({ min: -200, max: 200 }), fc.integer({ min: -5, max: 25 })),
      { maxLength: 3 },
    )
    fc.assert(
      fc.property(bumps, (list) => {
        const rough = (x, z) =>
          list.reduce(
            (all, [place, height]) => all + height * bump(x, z, [place, 10], 40),
            valley(x, z),
          )
        const city = hillyModel(rough, features)
        const course = heightsIn(city, [-400, 0, 400, 0])
        expect(climbs(course)).toEqual([])
        expect(course[0] - course.at(-1)).toBeGreaterThan(15)
        for (const x of steps(-300, 300, 50)) {
          expect(spreadOf(heightsIn(city, [x, -30, x, 30]))).toBeLessThan(0.1)
          expect(Math.min(at(city, x, -38), at(city, x, 38))).toBeGreaterThan(at(city, x, 0))
        }
      }),
      { numRuns: 3 },
    )
  })

  test('takes in a brook at its own level, and ends at the level of a lake', () => {
    // prettier-ignore
    const brook = line([[-100, -280], [-100, 0]], { waterway: 'stream' })
    const lake = box([250, -120, 400, 120], { natural: 'water', water: 'lake' })
    const city = hillyModel(valley, [banks, centreline, brook, lake])
    expect(spreadOf(heightsIn(city, [-100, -25, -100, 30]))).toBeLessThan(0.1)
    expect(climbs(heightsIn(city, [-100, -270, -100, -25]))).toEqual([])
    expect(climbs(heightsIn(city, [-400, 0, 400, 0]))).toEqual([])
    expect(spreadOf(heightsIn(city, [250, -120, 400, 120]))).toBe(0)
  })

  test('that is drawn uphill digs no canyon, and is named', () => {
    const city = hillyModel((x) => 100 + x / 10, [centreline])
    expect(at(city, 300, 0)).toBeCloseTo(130, 0)
    expect(city.warnings).toContain('Took 1 waterway drawn uphill to run the other way.')
  })
})
