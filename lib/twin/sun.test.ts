import fc from 'fast-check'
import { getPosition, getTimes } from 'suncalc'
import { describe, expect, test } from 'vitest'
import { SunPath, sunPosition } from './sun'

const equinox = (solar_time) => ({ year: 2026, month: 3, day: 20, solar_time })

describe('sunPosition', () => {
  test('matches the worked example of NREL’s Solar Position Algorithm', () => {
    const light = { year: 2003, month: 10, day: 17, solar_time: 12 + 11.105902 / 15 }
    const { azimuth, altitude } = sunPosition(light, 39.742476)
    expect(Math.abs(azimuth - 194.340241)).toBeLessThan(0.2)
    expect(Math.abs(90 - altitude - 50.111622)).toBeLessThan(0.2)
  })

  test.each([
    ['overhead on the Tropic of Cancer in June', 23.44, 6, 12, 90],
    ['on the horizon at midnight on the Arctic Circle in June', 66.56, 6, 0, 0],
    ['on the horizon at noon on the Arctic Circle in December', 66.56, 12, 12, 0],
  ])('is %s', (_, latitude, month, solar_time, altitude) => {
    const sun = sunPosition({ year: 2026, month, day: 21, solar_time }, latitude)
    expect(sun.altitude).toBeCloseTo(altitude, 1)
  })

  test('rises in the east, and stands in the north at noon south of the tropics', () => {
    expect(sunPosition(equinox(6), 58).azimuth).toBeCloseTo(90, 0)
    expect(sunPosition(equinox(12), -34).azimuth).toBeCloseTo(0, 3)
  })

  test('agrees with an ephemeris at any place, date and hour of daylight', () => {
    const light = fc.record({
      year: fc.integer({ min: 1950, max: 2100 }),
      month: fc.integer({ min: 1, max: 12 }),
      day: fc.integer({ min: 1, max: 28 }),
      solar_time: fc.double({ min: 0, max: 24, noNaN: true }),
    })
    fc.assert(
      fc.property(light, fc.integer({ min: -80, max: 80 }), (light, latitude) => {
        const date = new Date(Date.UTC(light.year, light.month - 1, light.day, 12))
        const noon = getTimes(date, latitude, 0).solarNoon.getTime()
        const expected = getPosition(new Date(noon + (light.solar_time - 12) * 3.6e6), latitude, 0)
        fc.pre(expected.altitude > 8)
        expect(Math.abs(sunPosition(light, latitude).altitude - expected.altitude)).toBeLessThan(
          0.35,
        )
      }),
    )
  })
})

describe('SunPath', () => {
  test('goes from morning to afternoon by way of noon', () => {
    const path = new SunPath(equinox(8), 50)
    path.moveTo(equinox(16), 0)
    expect(path.at(0)).toEqual(sunPosition(equinox(8), 50))
    expect(path.at(1500).azimuth).toBeCloseTo(180)
    expect(path.at(3000)).toEqual(sunPosition(equinox(16), 50))
    expect(path.isMoving(3000)).toBe(false)
  })

  test('goes from evening to dawn through the night', () => {
    const path = new SunPath(equinox(22), 50)
    path.moveTo(equinox(5), 0)
    expect(path.at(1500).altitude).toBeLessThan(-30)
  })

  test('stays still when sent where it is', () => {
    const path = new SunPath(equinox(9), 50)
    path.moveTo(equinox(9), 0)
    expect(path.isMoving(1)).toBe(false)
  })

  test('keeps up with a dragged slider', () => {
    const path = new SunPath(equinox(8), 50)
    for (let step = 1; step <= 100; step++) path.moveTo(equinox(8 + step * 0.04), step * 20)
    expect(path.at(2000).azimuth).toBeGreaterThan(172)
  })
})
