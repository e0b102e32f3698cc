import fc from 'fast-check'
import { expect, test } from 'vitest'
import { clipLine, clipRing } from '@/lib/city/model/crop'
import { boxHolds, cornersOf } from './box'
import { lineLength } from './line'
import { sum } from './numbers'
import { intersect, silhouette } from './overlay'
import { area, ringArea, toPolygon } from './polygon'

const BOX = { minX: -20, minZ: -15, maxX: 20, maxZ: 15 }
const star = fc
  .array(fc.integer({ min: 2, max: 60 }), { minLength: 5, maxLength: 12 })
  .map((reaches) =>
    reaches.map((reach, at) =>
      [Math.cos, Math.sin].map((part) => reach * part((2 * Math.PI * at) / reaches.length)),
    ),
  )

test('a clipped ring has the area that a real intersection has', () => {
  fc.assert(
    fc.property(star, (ring) => {
      expect(ringArea(clipRing(ring, BOX))).toBeCloseTo(
        sum(intersect(toPolygon([ring]), [cornersOf(BOX)]).map(area)),
        0,
      )
    }),
  )
})

test('a line clipped to two halves of the plane loses nothing', () => {
  const half = (minX, maxX) => ({ minX, maxX, minZ: -99, maxZ: 99 })
  fc.assert(
    fc.property(star, (line) => {
      const [west, east] = [half(-99, 0.5), half(0.5, 99)].map((box) => clipLine(line, box))
      expect(sum([...west, ...east].map(lineLength))).toBeCloseTo(lineLength(line))
      expect(west.flat().every((point) => boxHolds(half(-99, 0.501), point))).toBe(true)
    }),
  )
})

test('the silhouette of some tiles covers exactly them, holes and all', () => {
  fc.assert(
    fc.property(
      fc.uniqueArray(fc.nat(24), { minLength: 1, size: 'max', maxLength: 25 }),
      (tiles) => {
        const triangles = tiles.flatMap((tile) => {
          const [minX, minZ] = [tile % 5, Math.floor(tile / 5)]
          const [a, b, c, d] = cornersOf({ minX, minZ, maxX: minX + 1, maxZ: minZ + 1 })
          return [
            [a, b, c],
            [d, c, a],
          ]
        })
        expect(sum(silhouette(triangles).map(area))).toBeCloseTo(tiles.length)
      },
    ),
  )
})
