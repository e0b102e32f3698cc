import fc from 'fast-check'
import { expect, test } from 'vitest'
import { tokenInLink } from './token-gate'

test('any token survives a link', () => {
  const property = fc.property(fc.string({ minLength: 1, unit: 'grapheme' }), (token) => {
    const link = `http://kupol.test/dome?view=flat#token=${encodeURIComponent(token)}`
    expect(tokenInLink(link)).toBe(token)
  })
  fc.assert(property)
})

test.each([
  ['#token=a+b/c=', 'a+b/c='],
  ['#token=100%', '100%'],
  ['#other=1&token=abc&more=2', 'abc'],
  ['#mytoken=abc', null],
  ['#token=', null],
  ['abc', null],
])('%j holds %j', (link, token) => {
  expect(tokenInLink(link)).toBe(token)
})
