import fc from 'fast-check'
import { expect, test } from 'vitest'
import { numberScale } from '@/lib/city/datasets/scales'
import { decimalMarkOf, parseNumber } from './values'

test('a number reads back as any of these countries writes it', () => {
  const locale = fc.constantFrom('en-US', 'sv-SE', 'de-DE', 'fr-FR', 'de-CH')
  fc.assert(
    fc.property(locale, fc.integer(), (tag, cents) => {
      const text = (cents / 100).toLocaleString(tag, { minimumFractionDigits: 2 })
      expect(parseNumber(text, decimalMarkOf([text]))).toBe(cents / 100)
    }),
  )
})

test('three digits after a mark are read as the rest of the column shows', () => {
  const first = (...column) => parseNumber(column[0], decimalMarkOf(column))
  expect([first('1,234', '0,5'), first('1,234', '1,234,567'), first('1.234', '7,25')]).toEqual([
    1.234, 1234, 1234,
  ])
  expect(decimalMarkOf(['1,234', '12'])).toBeUndefined()
})

test('a ramp rises with the values, and has five different labels', () => {
  const values = fc.array(
    fc.oneof(
      fc.integer({ min: -9999, max: 9999 }),
      fc.nat(999).map((n) => n / 1000),
    ),
    { minLength: 1 },
  )
  fc.assert(
    fc.property(values, (numbers) => {
      const { shareOf, legend } = numberScale(numbers, 'A', {})
      const shares = numbers.toSorted((a, b) => a - b).map(shareOf)
      expect(shares).toEqual(shares.toSorted((a, b) => a - b))
      expect(shares.every((share) => share >= 0 && share <= 1)).toBe(true)
      expect(new Set(legend.stops.map(({ label }) => label)).size).toBe(5)
    }),
  )
})
