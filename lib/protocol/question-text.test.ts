import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatScaleValue, percentages, placesOf, rankedOptions } from './question-text'

test('a value is a time, or a number with its unit in the language asked for', () => {
  expect(formatScaleValue({ clock: true, unit: '' }, 6.75, ['en'])).toBe('06:45')
  expect(formatScaleValue({ clock: false, unit: '' }, 2050, ['en'])).toBe('2050')
  const unit = { en: 'years', sv: 'år' }
  expect(formatScaleValue({ clock: false, unit }, 2.5, ['sv'])).toBe('2,5\u00a0år')
})

test('the winner of a tie is ranked first', () => {
  const options = ['a', 'b', 'c', 'd'].map((id) => ({ id }))
  const ranked = rankedOptions({ options, tally: { a: 1, b: 2, c: 2, d: 1 }, winner: 'c' })
  expect(ranked.map(({ id }) => id)).toEqual(['c', 'b', 'a', 'd'])
})

test('equal scores share a place', () => {
  expect(placesOf([9, 9, 4, 2, 2])).toEqual([1, 1, 3, 4, 4])
})

test('percentages add up to 100, or there are none', () => {
  expect(percentages([3, 3, 1, 1])).toEqual([38, 38, 12, 12])
  expect(percentages([1, 1, 1])).toBeNull()
  expect(percentages([0, 0])).toEqual([0, 0])
  fc.assert(
    fc.property(fc.array(fc.nat(300), { minLength: 1, maxLength: 12 }), (counts) => {
      const sum = (list) => list.reduce((total, each) => total + each)
      const shares = percentages(counts)
      if (sum(counts) === 0) return
      if (!shares) return void expect(new Set(counts).size).toBeLessThan(counts.length)
      expect(sum(shares)).toBe(100)
      for (const [at, count] of counts.entries()) {
        expect(Math.abs(shares[at] - (100 * count) / sum(counts))).toBeLessThan(1)
        expect(shares[at]).toBe(shares[counts.indexOf(count)])
      }
    }),
  )
})
