import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseBearing, parseCount, parseLength, parseSpeed, readTags } from './tags'

test.each([
  ['86', 86],
  ['86 m', 86],
  ['86m', 86],
  ['12,5', 12.5],
  ['12.5 metres', 12.5],
  ['100 ft', 30.48],
  ['1,000 ft', 304.8],
  ["100'", 30.48],
  [`6'6"`, 1.9812],
  ['10;12', 12],
  ['10-12 m', 12],
])('reads the length %s', (text, metres) => {
  expect(parseLength(text)).toBeCloseTo(metres)
})

test.each(['', 'tall', '-5', '3 floors', 'm', undefined])('finds no length in %s', (text) => {
  expect(parseLength(text)).toBeUndefined()
})

test('reads counts, speeds and bearings', () => {
  expect(['7', '7-7', '3;5', '2.5', 'many'].map(parseCount)).toEqual([7, 7, 5, 2.5, undefined])
  expect(['50', '50 km/h', 'walk'].map(parseSpeed)).toEqual([50, 50, undefined])
  expect(parseSpeed('30 mph')).toBeCloseTo(48.28)
  expect(['135', 'se', 'up'].map(parseBearing)).toEqual([135, 135, undefined])
})

test('a length reads back in any spelling', () => {
  const spelling = fc.tuple(fc.constantFrom('.', ','), fc.constantFrom('', 'm', ' m', ' meters'))
  fc.assert(
    fc.property(fc.nat(99_999), spelling, (centimetres, [mark, unit]) => {
      const text = (centimetres / 100).toFixed(2).replace('.', mark) + unit
      expect(parseLength(text)).toBeCloseTo(centimetres / 100)
    }),
  )
})

test('any text gives a usable number or nothing', () => {
  const text = fc.string({ unit: fc.constantFrom(...`0123456789 .,;-'"mfte`) })
  fc.assert(
    fc.property(text, fc.constantFrom(parseLength, parseCount, parseSpeed), (value, parse) => {
      const number = parse(value) ?? 0
      expect(Number.isFinite(number) && number >= 0).toBe(true)
    }),
  )
})

test.each([
  { building: 'yes', height: '12' },
  { BUILDING: ' Yes ', height: 12, amenity: null, name: '' },
  { tags: { building: true, height: '12' } },
  { building: 'yes', other_tags: '"height"=>"12"' },
])('finds the tags in %j', (properties) => {
  expect(Object.fromEntries(readTags(properties))).toEqual({ building: 'yes', height: '12' })
})
