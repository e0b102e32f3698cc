import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Flight } from './flight'

const START = { u: 0.5, v: 0.5, span: 0.5, heading: 350, pitch: 30, orbit: 0, seconds: 4 }

test('starts at its camera, with a span in map widths and a distance in metres', () => {
  const flight = new Flight(START, 2000, 0)
  expect(flight.isMoving(0)).toBe(false)
  expect(flight.at(0).distance).toBeCloseTo(1000)
  expect(new Flight({ ...START, distance: 70 }, 2000, 0).at(0).distance).toBeCloseTo(70)
})

test('turns the short way, eases in, and lands on time', () => {
  const flight = new Flight(START, 2000, 0)
  flight.flyTo({ ...START, u: 0.9, heading: 10 }, 1000)
  expect(flight.at(1200).u).toBeLessThan(0.501)
  expect(flight.at(3000).heading).toBeCloseTo(360)
  expect(flight.isMoving(4999)).toBe(true)
  expect(flight.at(5000)).toMatchObject({ u: 0.9, heading: 370 })
  expect(flight.isMoving(5000)).toBe(false)
})

test('cuts when given no seconds', () => {
  const flight = new Flight(START, 2000, 0)
  flight.flyTo({ ...START, v: 0.1, seconds: 0 }, 500)
  expect(flight.at(500).v).toBe(0.1)
})

test('an orbit gathers speed and then keeps it', () => {
  const flight = new Flight({ ...START, orbit: 3 }, 2000, 0)
  expect(flight.at(100).heading - 350).toBeLessThan(0.03)
  expect(flight.at(61_000).heading - flight.at(60_000).heading).toBeCloseTo(3)
  expect(flight.isMoving(1e9)).toBe(true)
})

test('never jumps, whenever a new request interrupts it', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true })
  const camera = fc.record({
    u: between(0, 1),
    v: between(0, 1),
    span: between(0.05, 3),
    heading: between(-720, 720),
    pitch: between(0, 90),
    orbit: between(-20, 20),
    seconds: between(0.5, 10),
  })
  fc.assert(
    fc.property(fc.array(fc.tuple(camera, fc.nat(8000)), { minLength: 1 }), (requests) => {
      const flight = new Flight(START, 2000, 0)
      let now = 0
      for (const [next, wait] of requests) {
        now += wait
        const before = flight.at(now)
        flight.flyTo(next, now)
        for (const [key, value] of Object.entries(flight.at(now)))
          expect(value).toBeCloseTo(before[key])
      }
    }),
  )
})

test('keeps its speed when a flight interrupts an orbit', () => {
  const flight = new Flight({ ...START, orbit: 5 }, 2000, 0)
  flight.flyTo({ ...START, heading: 0 }, 60_000)
  expect((flight.at(60_010).heading - flight.at(60_000).heading) * 100).toBeCloseTo(5, 1)
  expect(flight.at(64_000).heading % 360).toBeCloseTo(0)
})

test('turns at most 20° a second, unless it is told how long to take', () => {
  const flight = new Flight(START, 2000, 0)
  flight.flyTo({ ...START, heading: 165, seconds: undefined }, 0)
  const headings = Array.from({ length: 30 }, (_, second) => flight.at(second * 1000).heading)
  const turns = headings.slice(1).map((heading, at) => Math.abs(heading - headings[at]))
  expect(Math.max(...turns)).toBeGreaterThan(19)
  expect(Math.max(...turns)).toBeLessThanOrEqual(20)

  const spinning = new Flight({ ...START, orbit: 500 }, 2000, 0)
  expect(spinning.at(61_000).heading - spinning.at(60_000).heading).toBeCloseTo(20)
})
