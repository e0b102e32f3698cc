import { expect, test } from 'vitest'
import { pairs, steps } from '@/lib/geometry/lists'
import { AmbientTraffic } from './ambient-traffic'
import { frameAt, road, surroundings } from './testing/street-scene'

const EAST = [
  [-900, 0],
  [0, 0],
  [900, 0],
]
const SOUTH = [
  [0, -900],
  [0, 0],
  [0, 900],
]

function watch(around, driving = 1) {
  const traffic = new AmbientTraffic(around, 1)
  const all = steps(0, 100, 5).flatMap((second) => traffic.inView(frameAt(second), driving))
  const [parked, moving] = ['parked', 'madeUp'].map((wanted) =>
    all.filter(({ role, presence }) => role === wanted && presence > 0),
  )
  return { parked, moving, isNear: traffic.isNear }
}

test('cars drive in the middle of the right-hand lane, and park only where a lane is left', () => {
  const narrow = watch(surroundings({ ways: [road(EAST)] }))
  expect([narrow.parked.length, narrow.moving.length > 50]).toEqual([0, true])
  for (const { south, heading } of narrow.moving) expect(south).toBeCloseTo(1.5 * Math.sin(heading))

  const wide = watch(surroundings({ ways: [road(EAST, 2, true)] }))
  expect(
    new Set(wide.moving.map(({ south, heading }) => `${south.toFixed(1)} ${heading.toFixed(2)}`)),
  ).toEqual(new Set(['-1.5 1.57']))
  expect(new Set(wide.parked.map(({ south }) => south.toFixed(1)))).toEqual(new Set(['1.9']))
})

test('parked cars keep clear of each other and of junctions', () => {
  const traffic = new AmbientTraffic(surroundings({ ways: [road(EAST, 2, true), road(SOUTH)] }), 1)
  const easts = traffic
    .inView(frameAt(0), 0)
    .map(({ east }) => east)
    .sort((a, b) => a - b)
  expect(easts.length).toBeGreaterThan(10)
  expect(Math.min(...easts.map(Math.abs))).toBeGreaterThan(8)
  expect(Math.min(...pairs(easts).map(([a, b]) => b - a))).toBeGreaterThan(5)
})

test('only the parked ones stay beside live traffic, and they need no more frames', () => {
  const { parked, moving, isNear } = watch(surroundings({ ways: [road(EAST, 4)] }), 0)
  expect([parked.length > 0, moving.length, isNear]).toEqual([true, 0, false])
})

test('there are none where the plan has closed the streets to cars', () => {
  const around = surroundings({ ways: [road(EAST, 4)] })
  around.follow({ buildings: [], ponds: [], calmed: [{ at: [0, 0], radiusM: 80 }] }, () => 1)
  const { parked, moving } = watch(around)
  expect(Math.min(...[...parked, ...moving].map(({ east }) => Math.abs(east)))).toBeGreaterThan(67)
})
