import { expect, test } from 'vitest'
import { ReportedTraffic } from './reported-traffic'
import { SimulatedTraffic, streetNetwork } from './simulated-traffic'

const report = (east, south = 0, heading = null) => ['a', east, south, heading, 12, 0]
const street = (line, oneWay = false) => ({ line, oneWay, widthM: 8, lanes: 2, speedKmh: 36 })

function simulate(streets, seconds, visit) {
  const traffic = new SimulatedTraffic(streetNetwork(streets), 7, 0)
  for (let ms = 0; ms <= seconds * 1000; ms += 100) traffic.posesAt(ms).forEach(visit)
}

test('a reported vehicle glides without stopping between reports, and faces the way that it goes', () => {
  const traffic = new ReportedTraffic()
  const easts = []
  for (let ms = 0; ms <= 40_000; ms += 100) {
    if (ms % 10_000 === 0) traffic.follow([report(ms / 100)], ms)
    if (ms > 10_000) easts.push(traffic.posesAt(ms)[0].east)
  }
  const steps = easts.slice(1).map((east, at) => east - easts[at])
  expect(Math.min(...steps)).toBeGreaterThan(0.8)
  expect(Math.max(...steps)).toBeLessThan(1.2)
  expect(traffic.posesAt(60_000)[0]).toMatchObject({
    east: 400,
    heading: expect.closeTo(Math.PI / 2),
  })
  expect(traffic.isMoving(60_000)).toBe(false)
})

test('a wrong fix is put right at once, and a vehicle that is not reported fades away', () => {
  const traffic = new ReportedTraffic()
  traffic.follow([report(0)], 0)
  traffic.follow([report(900)], 1000)
  expect(traffic.posesAt(1000)).toMatchObject([{ east: 900, presence: 1 }])
  traffic.follow([], 2000)
  expect(traffic.posesAt(2300)).toMatchObject([{ presence: 0.5 }])
  expect(traffic.posesAt(3000)).toEqual([])
})

test('simulated vehicles keep to the right of their street, and turn at crossings', () => {
  const crossing = [
    street([
      [-900, 0],
      [0, 0],
      [900, 0],
    ]),
    street([
      [0, -900],
      [0, 0],
      [0, 900],
    ]),
  ]
  const [headings, last] = [new Map(), new Map()]
  simulate(crossing, 120, (pose) => {
    const { east, south, heading, presence } = pose
    expect(Math.min(Math.abs(east), Math.abs(south))).toBeLessThanOrEqual(2.01)
    if (Math.abs(east) > 50) expect(south).toBeCloseTo(2 * Math.sin(heading), 1)
    const before = last.get(pose) ?? pose
    if (presence > 0) expect(Math.hypot(east - before.east, south - before.south)).toBeLessThan(3)
    last.set(pose, { east, south })
    headings.set(pose, new Set(headings.get(pose)).add(Math.round(heading / (Math.PI / 2))))
  })
  expect([...headings.values()].some(({ size }) => size > 1)).toBe(true)
})

test('simulated vehicles are where the seed and the time say, whatever frames came before', () => {
  const corners = [0, 1, 2, 3].map((at) => [200 * (at >> 1), 200 * (at % 2)])
  const roads = corners.flatMap((from, at) => corners.slice(at + 1).map((to) => [from, to]))
  const network = streetNetwork([...roads, [corners[0], [-90, 0]]].map((line) => street(line)))
  const watched = new SimulatedTraffic(network, 7, 0)
  for (let ms = 0; ms < 300_000; ms += 317) watched.posesAt(ms)
  const joinedLate = (seed) => new SimulatedTraffic(network, seed, 290_000).posesAt(300_000)
  expect(joinedLate(7)).toEqual(watched.posesAt(300_000))
  expect(joinedLate(8)).not.toEqual(joinedLate(7))
})

test('nobody drives against a one-way street', () => {
  simulate(
    [
      street(
        [
          [0, 500],
          [0, -500],
        ],
        true,
      ),
    ],
    20,
    ({ heading }) => expect(heading).toBeCloseTo(0),
  )
})
