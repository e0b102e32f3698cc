import fc from 'fast-check'
import { expect, test } from 'vitest'
import { moved, pointAt, WHOLE_MAP } from './viewpoint'

const between = (min, max) => fc.double({ min, max, noNaN: true })
const spot = fc.record({ x: between(0, 1), y: between(0, 1) })
const view = fc
  .array(fc.tuple(spot, spot, between(0.2, 5)))
  .map((gestures) => gestures.reduce((before, gesture) => moved(before, ...gesture), WHOLE_MAP))

test('no gesture takes the window off the map', () => {
  const property = fc.property(view, ({ u, v, zoom }) => {
    expect(Math.min(u, v)).toBeGreaterThanOrEqual(0)
    expect(Math.max(u, v) + 1 / zoom).toBeLessThanOrEqual(1 + 1e-9)
  })
  fc.assert(property)
})

test('zooming in keeps the same place under the fingers', () => {
  const property = fc.property(view, spot, between(1, 5), (before, at, factor) => {
    const [was, is] = [before, moved(before, at, at, factor)].map((each) => pointAt(each, at))
    expect(Math.hypot(was.u - is.u, was.v - is.v)).toBeLessThan(1e-4)
  })
  fc.assert(property)
})
