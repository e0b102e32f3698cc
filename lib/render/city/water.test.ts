import fc from 'fast-check'
import { expect, test } from 'vitest'
import { WaterClock } from './water'

function phaseAt(water, nowMs, keepsMoving = true) {
  water.set(nowMs, keepsMoving)
  return water.uniforms.uDrift.value
}

test('moving water is where the clock says, whatever frames came before', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(61_000)), (frames) => {
      const water = new WaterClock()
      for (const ms of frames.sort((a, b) => a - b)) phaseAt(water, ms)
      expect(phaseAt(water, 61_000)).toBe(0.25)
    }),
  )
})

test('after a rest, water takes up where it stopped and is back on the clock in one cycle', () => {
  const water = new WaterClock()
  expect(phaseAt(water, 1000, false)).toBe(0.25)
  expect(phaseAt(water, 10_000)).toBe(0.25)
  expect(phaseAt(water, 11_000)).toBe(0.5625)
  expect(phaseAt(water, 14_000)).toBe(0.5)
})
