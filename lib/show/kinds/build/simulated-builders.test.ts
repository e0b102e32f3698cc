import { expect, it } from 'vitest'
import { box, line } from '@/lib/city/testing/features'
import { crossing } from '@/lib/geometry/line'
import { distance } from '@/lib/geometry/point'
import { middleOf } from '@/lib/plan/drawing'
import { lineOf } from '@/lib/plan/footprints'
import { siteWith } from '@/lib/plan/testing/sites'
import { Question } from '@/lib/protocol/question'
import { seeded } from '@/lib/show/random'
import { BuildBox } from './build'

const streets = [-200, -100, 0, 100, 200].map((z) =>
  line(
    [
      [-390, z],
      [190, z],
    ],
    { highway: 'residential' },
  ),
)
const site = siteWith(...streets, box([200, -300, 300, 300], { natural: 'water' }))
const NEED = [60, -90]

function rehearsed(change, impact, builds, seed) {
  const pieces = [{ id: 'p', label: 'P', change, longestM: 400 }]
  const question = { id: 'q', kind: 'build', prompt: '?', builds, pieces, impacts: ['sun', impact] }
  const ballots = new BuildBox(Question.parse(question))
  const worst = { sun: site.toMap([-300, 200]), [impact]: site.toMap(NEED) }
  const ground = { site, plan: [], isSurveyed: true, worst }
  const next = ballots.simulate(seeded(seed), 'en', ground)
  for (let n = 0; n < 60; n++) ballots.cast(`${n}`, { ...ballots.read(next()), afterMs: n })
  return ballots.build(ground)
}

const SEEDS = [1, 2, 3]

it.each(SEEDS)('puts parks at and around where green space is lacking (seed %d)', (seed) => {
  const parks = rehearsed({ kind: 'park' }, 'green', 2, seed)
  const awayM = parks.map((park) => distance(middleOf(park, site), NEED))
  expect(Math.min(...awayM)).toBeLessThan(60)
  expect(Math.max(...awayM)).toBeLessThan(340)
})

it.each(SEEDS)('walls the flooded place in, first from the river (seed %d)', (seed) => {
  const walls = rehearsed({ kind: 'wall' }, 'flood', 8, seed).map((wall) => lineOf(wall, site))
  expect(crossing(walls[0], [NEED, [200, -90]])).toBeDefined()
  for (const edge of [
    [60, 300],
    [-400, -90],
    [-400, 300],
    [400, 300],
  ]) {
    expect(walls.some((wall) => crossing(wall, [NEED, edge]))).toBe(true)
  }
})

it.each(SEEDS)('bridges the river beside it (seed %d)', (seed) => {
  const [[west, z], [east]] = lineOf(rehearsed({ kind: 'bridge' }, 'walk', 1, seed)[0], site)
  expect([west < 200, east > 300, Math.abs(z + 90) < 80]).toEqual([true, true, true])
})
