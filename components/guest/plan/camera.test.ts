import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  focusedOn,
  NEAREST_PIXEL_M,
  panned,
  pointUnder,
  spotOver,
  tilesInSight,
  wholeMap,
} from './camera'

const within = (min, max) => fc.double({ min, max, noNaN: true })
const share = within(0, 1)
const spots = fc.record({ x: share, y: share })
const panes = fc
  .record({ widthM: within(400, 16_000), width: within(280, 500), height: within(190, 600) })
  .map((pane) => ({ ...pane, heightM: 0.75 * pane.widthM }))
const gestures = fc.array(fc.tuple(fc.tuple(spots, spots), within(0.2, 5)))
const after = (pane, moves) =>
  moves.reduce((last, move) => panned(last, pane, ...move), wholeMap(pane))

test('no gesture loses the map, or zooms past its limits', () => {
  const property = fc.property(panes, gestures, (pane, moves) => {
    const { x, y, pixelM } = after(pane, moves)
    expect([x > 0 && x < pane.widthM, y > 0 && y < pane.heightM]).toEqual([true, true])
    expect(pixelM).toBeGreaterThanOrEqual(NEAREST_PIXEL_M)
    expect(pixelM).toBeLessThanOrEqual(wholeMap(pane).pixelM)
  })
  fc.assert(property)
})

test('a pinch keeps the same place under the fingers', () => {
  const pane = { widthM: 4000, heightM: 3000, width: 320, height: 400 }
  const [camera, spot] = [
    { x: 2000, y: 1500, pixelM: 2 },
    { x: 0.25, y: 0.75 },
  ]
  expect(pointUnder(camera, pane, spot)).toEqual({ u: 1840 / 4000, v: 1700 / 3000 })
  const nearer = panned(camera, pane, [spot, spot], 2)
  expect(nearer).toEqual({ x: 1920, y: 1600, pixelM: 1 })
})

test('a focus has all its places in sight', () => {
  const places = fc.array(fc.record({ u: share, v: share }), { minLength: 1 })
  const property = fc.property(panes, places, within(0, 2000), (pane, points, spanM) => {
    const camera = focusedOn({ points, spanM }, pane)
    for (const point of points) {
      const { x, y } = spotOver(camera, pane, point)
      expect(Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5))).toBeLessThan(0.5 + 1e-9)
    }
  })
  fc.assert(property)
})

test('only the tiles in the window are wanted, and none off the map', () => {
  const pane = { widthM: 800, heightM: 600, width: 100, height: 50 }
  expect(tilesInSight({ x: 400, y: 100, pixelM: 1 }, pane, 4)).toEqual(['1-0', '2-0'])
  expect(tilesInSight({ x: 790, y: 590, pixelM: 1 }, pane, 4)).toEqual(['3-3'])
})
