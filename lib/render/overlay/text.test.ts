import fc from 'fast-check'
import { expect, test } from 'vitest'
import { shorten, wrap, wrapEvenly } from './text'

const measure = (text) => [...new Intl.Segmenter().segment(text)].length

test('breaks between words and keeps punctuation with its word', () => {
  expect(wrap('What should the (old) harbour become?', 16, measure)).toEqual([
    'What should the',
    '(old) harbour',
    'become?',
  ])
})

test('breaks scripts without spaces, and words longer than a line', () => {
  expect(wrap('港を何に変えますか', 5, measure).length).toBe(2)
  expect(wrap('Stadsbyggnadskontoret', 8, measure)).toEqual(['Stadsbyg', 'gnadskon', 'toret'])
})

test('evens out a heading', () => {
  const lines = wrapEvenly('What should we reveal first?', 24, measure)
  expect(lines).toEqual(['What should we', 'reveal first?'])
})

test('shortens without tearing an emoji apart', () => {
  expect(shorten('Ann👩‍👩‍👧‍👦👩‍👩‍👧‍👦👩‍👩‍👧‍👦', 5, measure)).toBe('Ann👩‍👩‍👧‍👦…')
  expect(shorten('Ann', 3, measure)).toBe('Ann')
})

test('no line is too wide and no character is lost', () => {
  const text = fc.string({ unit: fc.constantFrom(...'abÅ港 ,(\n'), maxLength: 80 })
  fc.assert(
    fc.property(text, fc.integer({ min: 1, max: 30 }), (text, width) => {
      const lines = wrap(text, width, measure)
      expect(lines.filter((line) => measure(line) > width)).toEqual([])
      expect(lines.join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''))
    }),
  )
})
