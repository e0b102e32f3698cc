import fc from 'fast-check'
import { expect, test } from 'vitest'
import { captionPages, lastPage } from './caption-pages'

test('pages join to the text again', () => {
  const piece = fc.constantFrom('word', ' ', '. ', '? ', '3.5', '街', '🌳', '\n', 'longer-words ')
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 200, size: 'max' }), (pieces) => {
      expect(captionPages(pieces.join('')).join('')).toBe(pieces.join(''))
    }),
  )
})

test('a page is a sentence, or as many whole words of one as fit', () => {
  expect(lastPage('It is 3.5 km wide. The river floods. ')).toBe('The river floods.')
  expect(captionPages('river '.repeat(30))).toEqual(['river '.repeat(18), 'river '.repeat(12)])
  expect(captionPages('都市の川'.repeat(20))[0].length).toBeLessThanOrEqual(55)
})
