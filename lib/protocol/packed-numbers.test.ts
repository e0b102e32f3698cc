import fc from 'fast-check'
import { expect, test } from 'vitest'
import { asPacked, packedLists, packNumbers, unpackGrid, unpackNumbers } from './packed-numbers'

const metres = fc.oneof(fc.double({ min: -30_000, max: 30_000, noNaN: true }), fc.constant(NaN))

test('lists come back from a file to the nearest step, with their gaps', () => {
  fc.assert(
    fc.property(fc.array(fc.array(metres)), (lists) => {
      const file = Buffer.concat(lists.map((values) => packNumbers(values)))
      const back = packedLists(file).map((list, at) => [
        ...unpackNumbers(list, new Float32Array(lists[at].length)),
      ])
      expect(back).toEqual(lists.map((values) => values.map((value) => asPacked(value) + 0)))
    }),
  )
})

test('a list that is cut off, or has another length, is refused', () => {
  const list = packNumbers([1, 2, 3, 4])
  expect(() => packedLists(list.subarray(0, -1))).toThrow(RangeError)
  for (const rows of [1, 3, 1e9])
    expect(() => unpackGrid(list, { columns: 2, rows })).toThrow(RangeError)
})
