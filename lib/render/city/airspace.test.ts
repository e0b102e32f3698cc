import fc from 'fast-check'
import { BufferGeometry, PlaneGeometry } from 'three'
import { expect, test } from 'vitest'
import { Airspace } from './airspace'

const airspace = new Airspace(
  new PlaneGeometry(200, 70).rotateX(-Math.PI / 2).translate(500, 300, -40),
)

test('is above a roof everywhere over it', () => {
  fc.assert(
    fc.property(fc.integer({ min: 400, max: 600 }), fc.integer({ min: -75, max: -5 }), (x, z) => {
      expect(airspace.lowestAt(x, z)).toBeGreaterThan(310)
    }),
  )
})

test('falls to the ground without a step', () => {
  const heights = Array.from({ length: 400 }, (_, step) => airspace.lowestAt(600 + step, -40))
  const drops = heights.slice(1).map((height, at) => heights[at] - height)
  expect(Math.max(...drops)).toBeLessThan(2.01)
  expect(heights.at(-1)).toBe(0)
})

test('is free over a city with no buildings', () => {
  expect(new Airspace(new BufferGeometry()).lowestAt(0, 0)).toBe(0)
})
