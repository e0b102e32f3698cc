import fc from 'fast-check'
import { expect, test } from 'vitest'
import { nearWindow } from './near-window'

/** A 12 km city on 2,048 texels. */
const TEXEL_M = 12_000 / 2048
const metres = (most) => fc.double({ min: -most, max: most, noNaN: true })

test('keeps a texel under two pixels at the focus of a large city, from any height', () => {
  const pixels = fc.double({ min: 0.15, max: TEXEL_M / 3.4, noNaN: true })
  fc.assert(
    fc.property(metres(6000), metres(4500), pixels, (x, z, pixelM) => {
      const window = nearWindow({ x, z }, pixelM, TEXEL_M, 2048)
      expect(window.strength).toBeCloseTo(1)
      expect(window.sideM / 2048 / pixelM).toBeLessThan(2)
      expect(Math.hypot(window.x - x, window.z - z)).toBeLessThan(window.sideM / 10)
    }),
  )
})

test('fades in from nothing, and is not there while the map is fine enough', () => {
  const at = (pixelM) => nearWindow({ x: 0, z: 0 }, pixelM, TEXEL_M, 2048)
  expect(at(TEXEL_M / 2)).toBeUndefined()
  expect(at(TEXEL_M / 2.25).strength).toBeLessThan(0.01)
})
