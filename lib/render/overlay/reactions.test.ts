import { expect, test } from 'vitest'
import { LIFE_MS, MAX_PARTICLES, ReactionParticles } from './reactions'

test('a flood is capped, keeps its rare kinds, and ends', () => {
  const particles = new ReactionParticles()
  particles.add({ heart: 5000, think: 1, unknown: 9 }, 0)
  expect(new Set(particles.at(0).map(({ kind }) => kind))).toEqual(new Set([0, 4]))
  for (let batch = 0; batch < 100; batch++) particles.add({ clap: 1e9 }, batch)
  expect(particles.at(100)).toHaveLength(MAX_PARTICLES)
  expect(particles.at(LIFE_MS + 1000)).toEqual([])
})
