import fc from 'fast-check'
import { MathUtils, Vector2 } from 'three'
import { expect, test } from 'vitest'
import { domeSurround } from '@/lib/render/views/dome-view'
import { signLayout } from './sign-layout'

const layout = signLayout((pixels) => domeSurround({ fov: 180, tilt: 0 }, pixels))
const PIXELS = new Vector2(1024, 1024)

function angles({ x, y }) {
  return { azimuth: MathUtils.radToDeg(Math.atan2(x, -y)), altitude: 90 - 90 * Math.hypot(x, y) }
}

const card = (slot, widest, tallest) =>
  fc.record({
    slot: fc.constant(slot),
    width: fc.integer({ min: 40, max: widest }),
    height: fc.integer({ min: 20, max: tallest }),
  })

test('every card stays in the safe area, whatever its size', () => {
  const cards = fc.tuple(
    card('headline', 1500, 900),
    card('names', 1500, 200),
    card('legend', 500, 500),
    card('join', 300, 300),
    card('credit', 1000, 60),
  )
  const shares = [0, 0.25, 0.5, 0.75, 1]
  fc.assert(
    fc.property(cards, (cards) => {
      const points = layout
        .place(cards, PIXELS)
        .flatMap(({ toPicture }) =>
          shares.flatMap((s) => shares.map((t) => angles(toPicture(s, t)))),
        )
      expect(points.length).toBeGreaterThan(0)
      expect(Math.max(...points.map(({ azimuth }) => Math.abs(azimuth)))).toBeLessThan(50.01)
      expect(Math.min(...points.map(({ altitude }) => altitude))).toBeGreaterThan(9.99)
      expect(Math.max(...points.map(({ altitude }) => altitude))).toBeLessThan(60.01)
    }),
  )
})

test('a card reads from left to right and top to bottom for the audience', () => {
  const [{ toPicture }] = layout.place([{ slot: 'join', width: 200, height: 200 }], PIXELS)
  expect(angles(toPicture(1, 0.5)).azimuth).toBeGreaterThan(angles(toPicture(0, 0.5)).azimuth)
  expect(angles(toPicture(0.5, 0)).altitude).toBeGreaterThan(angles(toPicture(0.5, 1)).altitude)
  expect(angles(toPicture(0.5, 0)).azimuth).toBeCloseTo(angles(toPicture(0.5, 1)).azimuth)
})
