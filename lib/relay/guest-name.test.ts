import fc from 'fast-check'
import { expect, it } from 'vitest'
import { cleanName } from './guest-name'

it.each(['Åsa 🌍', '李明', 'مريم', 'می‌خواهم', '👩‍👩‍👧', '<b>O’Neil</b>', '=1+1'])(
  'leaves %s alone',
  (name) => {
    expect(cleanName(name)).toBe(name)
  },
)

it.each([
  ['  Ada\n', 'Ada'],
  ['\u202eAda\u2066\u0000', 'Ada'],
  ['e\u0301'.repeat(45), 'e\u0301'.repeat(40)],
  [7, '7'],
  [' \u0007 ', undefined],
  [null, undefined],
])('turns %j into %j', (sent, name) => {
  expect(cleanName(sent)).toBe(name)
})

it('gives at most 40 characters, none of them controls, and is then stable', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 120, size: 'max' }), (sent) => {
      const name = cleanName(sent) ?? ''
      expect([...new Intl.Segmenter().segment(name)].length).toBeLessThanOrEqual(40)
      expect(name).not.toMatch(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/u)
      expect(cleanName(name) ?? '').toBe(name)
    }),
  )
})
