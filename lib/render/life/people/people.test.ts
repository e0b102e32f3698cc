import { expect, test, vi } from 'vitest'
import { boxHolds } from '@/lib/geometry/box'
import { steps } from '@/lib/geometry/lists'
import { distance } from '@/lib/geometry/point'
import { frameAt, road, surroundings } from '@/lib/render/life/testing/street-scene'
import { People } from './people'

// prettier-ignore
const AVENUE = [road([[-900, 0], [-20, 0]]), road([[30, 0], [-20, 0]]), road([[30, 0], [900, 0]])]
const EMPTY_PLAN = { buildings: [], ponds: [], parks: [], calmed: [] }

function watch(around, { eye, sun, rain = 0, seconds = steps(0, 400, 25) } = {}) {
  const people = new People(around, 1)
  return seconds.flatMap((second) => people.inView(frameAt(second, eye, sun), rain))
}
const byLook = (people) => people.toSorted((a, b) => a.look - b.look)

test('people are where the place, the seed and the time say, whatever the camera saw before', () => {
  const travelled = new People(surroundings({ ways: AVENUE }), 1)
  for (const x of [800, -700, 300]) travelled.inView(frameAt(x + 800, [x, 2, 0]), 0)
  const joined = (seed) =>
    new People(surroundings({ ways: AVENUE.toReversed() }), seed).inView(frameAt(5000), 0)
  expect(joined(1).length).toBeGreaterThan(10)
  expect(byLook(travelled.inView(frameAt(5000), 0))).toEqual(byLook(joined(1)))
  expect(byLook(joined(2))).not.toEqual(byLook(joined(1)))
})

test('they keep to the pavements, and differ in height and pace', () => {
  const people = watch(surroundings({ ways: AVENUE }))
  const fromMiddle = people.map(({ at }) => Math.abs(at[1]))
  expect(Math.min(...fromMiddle)).toBeGreaterThan(3.3)
  expect(Math.max(...fromMiddle)).toBeLessThan(5.3)
  const heights = people.map(({ heightM }) => heightM)
  expect([
    Math.min(...heights) < 1.4,
    Math.max(...heights) > 1.8,
    Math.max(...heights) < 1.95,
  ]).toEqual([true, true, true])
  expect(new Set(people.map(({ pace }) => pace)).size).toBe(4)
})

test('nobody jumps, appears or walks backwards near the camera, also where a street ends', () => {
  const people = new People(
    surroundings({
      ways: [
        road([
          [-40, 0],
          [40, 0],
        ]),
      ],
    }),
    1,
  )
  let before = byLook(people.inView(frameAt(0, [0, 9, 0]), 0))
  for (const second of steps(0.2, 60, 0.2)) {
    const now = byLook(people.inView(frameAt(second, [0, 9, 0]), 0))
    const moves = now.map(({ at: [x, z], heading }, index) => {
      const [east, south] = [x - before[index].at[0], z - before[index].at[1]]
      return [Math.hypot(east, south), east * Math.sin(heading) - south * Math.cos(heading)]
    })
    expect(
      moves.length === before.length && moves.every(([metres, ahead]) => metres < 0.6 && ahead > 0),
    ).toBe(true)
    before = now
  }
  expect(before.length).toBeGreaterThan(3)
})

test('nobody is inside a house, old or planned, or walks through the lens', () => {
  const house = { minX: 10, minZ: 3.5, maxX: 40, maxZ: 20 }
  const planned = { minX: -60, minZ: -20, maxX: -30, maxZ: -2 }
  const around = surroundings({ ways: AVENUE }, house)
  const footprint = [
    [-60, -20],
    [-30, -20],
    [-30, -2],
    [-60, -2],
  ]
  around.follow({ ...EMPTY_PLAN, buildings: [{ footprint }] }, () => 1)
  const people = watch(around, { eye: [0, 1.7, -4.4], seconds: steps(0, 120, 0.8) })
  expect(people.filter(({ at }) => boxHolds(house, at) || boxHolds(planned, at))).toEqual([])
  const fromLens = people.map(({ at }) => distance(at, [0, -4.4])).filter((metres) => metres < 2.5)
  expect(fromLens.length).toBeGreaterThan(10)
  expect(Math.min(...fromLens)).toBeGreaterThan(0.85)
})

test('fewer are out at night and in rain', () => {
  const count = (weather) => watch(surroundings({ ways: AVENUE }), weather).length
  for (const weather of [{ sun: -0.5 }, { rain: 1 }]) {
    expect(count(weather) / count({})).toBeGreaterThan(0.2)
    expect(count(weather) / count({})).toBeLessThan(0.65)
  }
})

test('they cross squares, and walk in a new park and a street without cars once those are there', () => {
  const polygon = [
    [
      [0, 0],
      [60, 0],
      [60, 60],
      [0, 60],
    ],
  ]
  expect(watch(surroundings({ areas: [{ kind: 'square', polygon }] })).length).toBeGreaterThan(50)

  const around = surroundings({ ways: AVENUE })
  const plan = {
    ...EMPTY_PLAN,
    parks: [
      {
        paths: [
          [
            [0, 50],
            [80, 50],
          ],
        ],
      },
    ],
    calmed: [{ at: [0, 0], radiusM: 60 }],
  }
  const places = (share) => {
    around.follow(plan, () => share)
    const south = watch(around).map(({ at }) => at[1])
    return [south.some((z) => z > 40), south.some((z) => Math.abs(z) < 2)]
  }
  expect([places(0), places(1)]).toEqual([
    [false, false],
    [true, true],
  ])
})

test('from high up there is nobody, and the streets are not even looked at', () => {
  const around = surroundings({ ways: AVENUE })
  const search = vi.spyOn(around.streets.wayIndex, 'near')
  const people = new People(around, 1)
  expect([people.inView(frameAt(0, [0, 500, 0]), 0), people.areNear]).toEqual([[], false])
  expect(search).not.toHaveBeenCalled()
  expect([people.inView(frameAt(0, [0, 240, 0]), 0), people.areNear]).toEqual([[], false])
})
