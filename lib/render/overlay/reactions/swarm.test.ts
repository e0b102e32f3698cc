import { expect, test } from 'vitest'
import { LIFE_MS, MAX_FLOATERS, Swarm } from './swarm'

test('a flood is capped, keeps its rare kinds, and ends', () => {
  const swarm = new Swarm()
  swarm.add({ heart: 5000, think: 1, unknown: 9 }, 0)
  expect(new Set(swarm.at(0).map(({ kind }) => kind))).toEqual(new Set([0, 4]))
  for (let batch = 0; batch < 100; batch++) swarm.add({ clap: 1e9 }, batch)
  expect(swarm.at(100)).toHaveLength(MAX_FLOATERS)
  expect(swarm.at(LIFE_MS + 1000)).toEqual([])
})
