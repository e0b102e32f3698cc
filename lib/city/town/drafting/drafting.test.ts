import fc from 'fast-check'
import { expect, test } from 'vitest'
import { cutBlock, outlineOf, plotsOf } from '@/lib/city/town/layout/block'
import { closed, ringArea } from '@/lib/geometry/polygon'
import { rectangle } from './figures'
import { frameAt, heading } from './frame'
import { inset } from './inset'
import { edgesOf, facesOf, withoutDeadEnds } from './planar-graph'

const SQUARE = rectangle(frameAt([0, 0], [1, 0]), [0, 0], 100, 100)
const blockOf = (ring, setback) => ring.map((from) => ({ from, setback, isStreet: true }))

test('an inset shrinks a rectangle evenly, until nothing is left', () => {
  expect(ringArea(inset(SQUARE, 10))).toBeCloseTo(80 * 80)
  expect(inset(SQUARE, 60)).toBeUndefined()
})

test('crossing lines enclose faces, and their overshoots are dropped', () => {
  // prettier-ignore
  const lines = [closed(SQUARE), [[-70, 0], [70, 0]], [[10, 0], [10, 90]]]
  const faces = facesOf(withoutDeadEnds(edgesOf(lines.map((line) => ({ line })))))
  const areas = faces.map((face) => Math.round(ringArea(face.map(({ from }) => from))))
  expect(areas.sort((a, b) => a - b)).toEqual([2000, 3000, 5000])
})

test('the halves of a cut block add up to the whole', () => {
  const cuts = [fc.integer({ min: 0, max: 359 }), fc.integer({ min: 1, max: 30 })]
  fc.assert(
    fc.property(...cuts, (degrees, bend) => {
      const frame = frameAt([1.3, 2.7], heading(degrees))
      const { halves } = cutBlock(
        blockOf(SQUARE, 3),
        [frame(-200, 0), frame(0, bend), frame(200, 0)],
        3,
      )
      const [first, second] = halves.map((half) => ringArea(outlineOf(half)))
      expect(Math.min(first, second)).toBeGreaterThan(0)
      expect(Math.abs(first + second - 10_000)).toBeLessThan(5)
    }),
  )
})

test('a block with a neck gives a plot on each side of it', () => {
  // prettier-ignore
  const hourglass = [[0, 0], [100, 48], [200, 0], [200, 100], [100, 52], [0, 100]]
  expect(plotsOf(blockOf(hourglass, 6))).toHaveLength(2)
})
