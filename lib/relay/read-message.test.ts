import fc from 'fast-check'
import { expect, it } from 'vitest'
import { isJsonObject, parseJson } from '@/lib/protocol/json'
import { DEFAULT_LIMITS } from './limits'
import { readAtOnce, readMessage } from './read-message'

const LIMITS = { ...DEFAULT_LIMITS, values: Infinity }
const STAMP = { user: 'abcdef', role: 'guest' }

const inside = (value) =>
  value !== null && typeof value === 'object' ? Object.values(value) : null
const depthOf = (value) => (inside(value) ? 1 + Math.max(0, ...inside(value).map(depthOf)) : 0)
const valuesIn = (value) => (inside(value) ?? []).reduce((sum, inner) => sum + valuesIn(inner), 1)

const tricky = fc.oneof(
  fc.string({ unit: fc.constantFrom('"', '\\', '{', '[', ']', '}', 'a', '\n', '\ud800') }),
  fc.constantFrom('user', 'role', 'type'),
)
const { value: nestedValue } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 6 },
    tricky,
    fc.double(),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('object'),
  ),
  object: fc.dictionary(tricky, tie('value'), { maxKeys: 3 }),
}))

it('refuses exactly the messages that nest too deep or have too many values', () => {
  fc.assert(
    fc.property(nestedValue, fc.integer({ min: 1, max: 6 }), (value, limit) => {
      const errorWith = (limits) =>
        readAtOnce(JSON.stringify({ value }), { ...LIMITS, ...limits }).error ?? ''
      expect(errorWith({ nesting: limit }).includes('nesting')).toBe(depthOf({ value }) > limit)
      expect(errorWith({ values: limit }).includes('values')).toBe(valuesIn({ value }) > limit)
    }),
    { numRuns: 500 },
  )
})

const TOKENS = [
  ...'{}[]:,"\\ \n\t\0\u00a0-+.0e1x',
  '"user"',
  '"\\u0075ser"',
  '"\\u12"',
  '"\\x"',
  'null',
  'tru',
  '01',
]
const spaced = fc
  .tuple(fc.dictionary(tricky, nestedValue), fc.nat(2))
  .map(([message, spaces]) => JSON.stringify(message, null, spaces))
const damaged = fc
  .tuple(spaced, fc.nat(), fc.nat(2), fc.constantFrom('', ...TOKENS))
  .map(
    ([text, at, cut, token]) =>
      text.slice(0, at % text.length) + token + text.slice((at % text.length) + cut),
  )

it('agrees with JSON.parse on any text, and stamps it as writing it again would', () => {
  const soup = fc
    .array(fc.constantFrom(...TOKENS), { maxLength: 7 })
    .map((tokens) => tokens.join(''))
  fc.assert(
    fc.property(fc.oneof(spaced, damaged, damaged, soup, fc.json()), (text) => {
      const [parsed, reading] = [parseJson(text), readAtOnce(text, LIMITS)]
      if (parsed === undefined) return void expect(reading.error).toContain('not valid JSON')
      if (!isJsonObject(parsed))
        return void expect(reading.error).toContain('must be a JSON object')
      expect(JSON.parse(reading.stamped(STAMP))).toEqual({ ...parsed, ...STAMP })
      if (text.length < 256) expect(reading.field('user')).toEqual(parsed.user)
    }),
    { numRuns: 10_000 },
  )
})

it('leaves no forged sender for a reader that takes the first of two fields', () => {
  const forged = '{"\\u0075ser" : {"role":"kept"} ,"role":"host","user":"host"}'
  expect(readAtOnce(forged, LIMITS).stamped(STAMP)).toBe(
    '{"\\u0075ser" :"abcdef" ,"role":"guest","user":"abcdef"}',
  )
})

it.each([
  ['numbers', `[${'0,'.repeat(500_000)}0]`],
  ['lists', `[${'[[]],'.repeat(200_000)}0]`],
  ['escapes', `"${'\\"'.repeat(2_000_000)}"`],
  ['text', `"${'x'.repeat(20_000_000)}"`],
])('can be put down many times in a message of %s', (_, value) => {
  expect([...readMessage(`{"a":${value}}`, LIMITS)].length).toBeGreaterThan(30)
})
