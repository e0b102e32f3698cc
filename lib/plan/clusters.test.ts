import fc from 'fast-check'
import { expect, it } from 'vitest'
import { distance } from '@/lib/geometry/point'
import { CLUSTER_REACH_M, clustersOf } from './clusters'

const within = (reachM) => fc.integer({ min: -reachM, max: reachM })
const pointsWithin = (reachM) =>
  fc.array(fc.tuple(within(reachM), within(reachM)), { minLength: 1, maxLength: 40 })

it('puts each point in one cluster, the largest that is left first, at the member nearest its mean', () => {
  fc.assert(
    fc.property(pointsWithin(200), (points) => {
      let left = points.map((_, at) => at)
      for (const { members, middle } of clustersOf(points)) {
        const around = (seed) =>
          left.filter((at) => distance(points[at], points[seed]) <= CLUSTER_REACH_M)
        expect(left.map(around)).toContainEqual(members)
        expect(members.length).toBe(Math.max(...left.map((seed) => around(seed).length)))

        const mean = [0, 1].map(
          (axis) => members.reduce((sum, at) => sum + points[at][axis], 0) / members.length,
        )
        const nearestM = Math.min(...members.map((at) => distance(points[at], mean)))
        expect(distance(points[middle], mean)).toBeCloseTo(nearestM, 5)
        left = left.filter((at) => !members.includes(at))
      }
      expect(left).toEqual([])
    }),
  )
})

it('finds groups that are apart, whatever their order', () => {
  fc.assert(
    fc.property(
      fc.array(pointsWithin(26), { minLength: 1, maxLength: 5 }),
      fc.nat(),
      (groups, turn) => {
        const points = groups.flatMap((group, at) => group.map(([x, z]) => [x + 130 * at, z]))
        points.push(...points.splice(0, turn % points.length))
        const sizes = groups.map(({ length }) => length).sort((a, b) => b - a)
        expect([...clustersOf(points)].map(({ members }) => members.length)).toEqual(sizes)
      },
    ),
  )
})

it('joins two points at 75 m and not at 76, and gives a tie to the earlier', () => {
  expect([
    ...clustersOf([
      [0, 0],
      [75, 0],
    ]),
  ]).toEqual([{ members: [0, 1], middle: 0 }])
  expect(
    [
      ...clustersOf([
        [76, 0],
        [0, 0],
      ]),
    ].map(({ members }) => members),
  ).toEqual([[0], [1]])
})

it('finds the favourite spots of 10,000 guests, and does not chain the rest together', () => {
  const spread = (at, root) => ((at * Math.sqrt(root)) % 1) - 0.5
  const points = Array.from({ length: 10_000 }, (_, at) => {
    const [x, sizeM] = at < 9000 ? [0, 2000] : at < 9300 ? [-500, 80] : [500, 80]
    return [x + sizeM * spread(at, 2), sizeM * spread(at, 3)]
  })
  const [first, second, third] = clustersOf(points)
  expect(distance(points[first.middle], [500, 0])).toBeLessThan(10)
  expect(distance(points[second.middle], [-500, 0])).toBeLessThan(10)
  expect([first, second, third].map(({ members }) => Math.round(members.length / 100))).toEqual([
    7, 3, 0,
  ])
})
