import { expect, test } from 'vitest'
import { formatScaleValue, rankedOptions } from './question-text'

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
