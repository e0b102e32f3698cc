import fc from 'fast-check'
import { expect, test } from 'vitest'
import { isInside, layCloud, overlap } from './words'

const AREA = { width: 700, height: 300 }

const sizes = fc.array(
  fc.record({
    width: fc.integer({ min: 20, max: 300 }),
    height: fc.integer({ min: 20, max: 80 }),
  }),
  { minLength: 1, maxLength: 30 },
)
const named = (list) =>
  list.map((size, at) => ({ ...size, text: `word ${at}` })).sort((a, b) => b.height - a.height)

test('however the words change, none overlaps or leaves the area, and the largest is shown', () => {
  fc.assert(
    fc.property(fc.array(sizes, { minLength: 1, maxLength: 3 }), (steps) => {
      let cloud = []
      for (const words of steps.map(named)) {
        cloud = layCloud(words, AREA, cloud)
        expect(cloud.filter((word) => !isInside(word, AREA))).toEqual([])
        expect(cloud.filter((a) => cloud.some((b) => a !== b && overlap(a, b)))).toEqual([])
        expect(cloud.map(({ height }) => height)).toContain(words[0].height)
      }
    }),
  )
})

test('a rare newcomer moves no word', () => {
  fc.assert(
    fc.property(sizes, (list) => {
      const before = layCloud(named(list), AREA)
      const words = before.map(({ text, width, height }) => ({ text, width, height }))
      const after = layCloud([...words, { text: 'new', width: 60, height: 20 }], AREA, before)
      expect(after).toEqual(expect.arrayContaining(before))
    }),
  )
})
