import fc from 'fast-check'
import { expect, it } from 'vitest'
import { anyShow } from '@/lib/authoring/testing/sample-show'
import { tidy, withDefaults } from '@/lib/authoring/tidy'
import { commentsIn, parseText } from './syntax'
import { writeShow } from './write-show'

const $schema = './show.schema.json'
const HAND_WRITTEN = `// For the school visits
{
\t"$schema": "${$schema}",
\t"format": 1,
\t"title": "Harbour", // Ask before renaming
\t"scenes": [
\t\t// Start slowly
\t\t{
\t\t\t"id": "one",
\t\t\t"title": "One",
\t\t\t"lobby": false, // on purpose
\t\t\t"mine": [1,2]
\t\t},
\t\t/* The finale */
\t\t{"id":"two","title":"Two"}, // short
\t]
}
`

function edited(text, change) {
  const show = withDefaults(parseText(text).content)
  change(show)
  return writeShow(show, text)
}

it('changes nothing in a file that is saved as it was', () => {
  expect(edited(HAND_WRITTEN, () => {})).toEqual({ text: HAND_WRITTEN, losesWriting: false })
})

it('keeps comments, layout and line ends through a change and a reordering', () => {
  const { text, losesWriting } = edited(HAND_WRITTEN.replaceAll('\n', '\r\n'), (show) => {
    show.title = 'Port'
    show.scenes[0].notes = 'Smile'
    show.scenes.reverse()
  })
  expect(losesWriting).toBe(false)
  expect(text.split('\r\n').slice(4, -3)).toEqual([
    '\t"title": "Port", // Ask before renaming',
    '\t"scenes": [',
    '\t\t/* The finale */',
    '\t\t{"id":"two","title":"Two"}, // short',
    '\t\t// Start slowly',
    '\t\t{',
    '\t\t\t"id": "one",',
    '\t\t\t"title": "One",',
    '\t\t\t"notes": "Smile",',
    '\t\t\t"lobby": false, // on purpose',
    '\t\t\t"mine": [1,2]',
    '\t\t}',
  ])
})

it('knows when a comment, an unknown field or an unreadable file would be lost', () => {
  expect(edited(HAND_WRITTEN, (show) => show.scenes.pop()).losesWriting).toBe(true)
  expect(edited(HAND_WRITTEN, (show) => delete show.scenes[0].mine).losesWriting).toBe(true)
  expect(writeShow({ format: 1 }, '{"title": "A", "title": "B"}').losesWriting).toBe(true)
  expect(writeShow({ format: 1 }, '{"title').losesWriting).toBe(true)
})

const commented = (show) =>
  JSON.stringify(show, null, 2)
    .split('\n')
    .map((line, index) => `${line} // ${index}`)
    .join('\n')

it('writes any show over any other, and loses no comment unnoticed', () => {
  fc.assert(
    fc.property(anyShow, anyShow, (old, show) => {
      const oldText = commented(old)
      const { text, losesWriting } = writeShow(show, oldText)
      expect(tidy(parseText(text).content)).toEqual(tidy({ $schema, ...show }))
      expect(losesWriting || commentsIn(text).length === commentsIn(oldText).length).toBe(true)
    }),
  )
})

it('keeps every comment when scenes are only reordered', () => {
  fc.assert(
    fc.property(anyShow, (show) => {
      expect(edited(commented(show), ({ scenes }) => scenes.reverse()).losesWriting).toBe(false)
    }),
  )
})
