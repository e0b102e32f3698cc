import { expect, test } from 'vitest'
import { MarkerPaths } from './marker-paths'

const marker = (id, u) => ({ id, u, v: 0.5, radius: 0.1 })

test('a marker grows where it is set, glides, and shrinks away', () => {
  const paths = new MarkerPaths()
  paths.follow([marker('a', 0.2)], 0)
  expect(paths.at(0)).toMatchObject([{ u: 0.2, radius: 0 }])
  expect(paths.at(1000)).toMatchObject([{ u: 0.2, radius: 0.1 }])

  paths.follow([marker('a', 0.8)], 1000)
  const [start, between, end] = [1000, 1200, 2000].map((ms) => paths.at(ms)[0].u)
  expect([start, end]).toEqual([0.2, 0.8])
  expect(between).toBeGreaterThan(0.3)
  expect(between).toBeLessThan(0.7)

  paths.follow([], 2000)
  expect(paths.at(2200)[0].radius).toBeLessThan(0.05)
  expect(paths.at(3000)).toEqual([])
  expect(paths.isMoving(3000)).toBe(false)
})

test('one marker’s move does not restart another’s', () => {
  const paths = new MarkerPaths()
  const first = marker('a', 0.2)
  paths.follow([first], 0)
  paths.follow([first, marker('b', 0.5)], 500)
  expect(paths.at(600)[0].radius).toBe(0.1)
})

test('an id that is removed and set again starts in its new place', () => {
  const paths = new MarkerPaths()
  paths.follow([marker(1, 0.2)], 0)
  paths.follow([], 1000)
  paths.follow([marker(1, 0.9)], 1100)
  expect(paths.at(1100)).toMatchObject([{ u: 0.9, radius: 0 }])
})
