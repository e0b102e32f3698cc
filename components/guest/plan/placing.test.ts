import { expect, test } from 'vitest'
import { drawnFootprint } from '@/lib/plan/drawing'
import { siteWith } from '@/lib/plan/testing/sites'
import { PlacedPiece } from '@/lib/protocol/answer'
import { isSamePlacing, lengthOf, placedAt, regionOf, sketchOf, withEndAt } from './placing'

const MAP = { widthM: 800, heightM: 600 }
const AT = { u: 0.25, v: 0.5 }
const BRIDGE = placedAt('bridge', AT, { u: 0.3, v: 0.55 })

test('a piece is spelled as the server echoes it, and stays on the map', () => {
  const placed = placedAt('park', { v: 1.2, u: 0.123456789 })
  expect(placed).toEqual({ piece: 'park', u: 0.12346, v: 1 })
  for (const each of [placed, BRIDGE]) {
    expect(JSON.stringify(PlacedPiece.parse(each))).toBe(JSON.stringify(each))
  }
})

test('a reply is for a piece only if both it and its place are the same', () => {
  const park = placedAt('park', AT)
  expect(isSamePlacing(park, { v: 0.5, u: 0.25, piece: 'park' })).toBe(true)
  const others = [
    placedAt('pond', AT),
    withEndAt(park, 0, { u: 0.25, v: 0.50001 }),
    placedAt('park', AT, AT),
    null,
  ]
  expect(others.filter((other) => isSamePlacing(park, other))).toEqual([])
})

test('either end of a line moves alone, and its length is in metres', () => {
  expect(lengthOf(BRIDGE, MAP)).toBeCloseTo(50)
  expect(withEndAt(BRIDGE, 0, { u: 0, v: 0 }).line).toEqual([
    [0, 0],
    [0.3, 0.55],
  ])
  expect(withEndAt(BRIDGE, 1, { u: 1, v: 1 }).line).toEqual([
    [0.25, 0.5],
    [1, 1],
  ])
})

test.each([
  { kind: 'park', radiusM: 60 },
  { kind: 'building', widthM: 30, depthM: 20, heading: 25 },
  { kind: 'building', widthM: 40, depthM: 10 },
])('the sketch of %o is the footprint that the server gives', (change) => {
  const close = (footprint) =>
    JSON.parse(JSON.stringify(footprint), (_, value) =>
      typeof value === 'number' ? expect.closeTo(value, 4) : value,
    )
  const exact = drawnFootprint({ id: 'piece', ...change, ...AT }, siteWith())
  expect(sketchOf({ id: 'piece', change }, placedAt('piece', AT), MAP)).toEqual(close(exact))
})

test('a dragged building keeps the turn of its last preview, and not that of another piece', () => {
  const piece = { id: 'house', change: { kind: 'building', widthM: 30, depthM: 20 } }
  const footprint = {
    u: 0.5,
    v: 0.5,
    outline: [
      [0.5, 0.25],
      [0.75, 0.5],
      [0.5, 0.75],
    ],
  }
  const sketch = (previewed) =>
    sketchOf(piece, placedAt('house', AT), MAP, {
      value: placedAt(previewed, footprint),
      footprint,
    })
  expect(sketch('house').outline).toEqual([
    [0.25, 0.25],
    [0.5, 0.5],
    [0.25, 0.75],
  ])
  expect(sketch('tower').outline).toHaveLength(4)
})

test('the map has nine regions, edges included', () => {
  const points = [
    [0, 0],
    [1, 0],
    [0.5, 0.5],
    [0.3, 0.7],
    [1, 1],
  ]
  expect(points.map(([u, v]) => regionOf({ u, v }))).toEqual([0, 2, 4, 6, 8])
})
