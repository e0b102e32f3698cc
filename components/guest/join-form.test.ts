import { expect, test } from 'vitest'
import { codeInLink, readCode } from './join-form'

test.each(['BCDF', 'bcdf', ' b c\tD f ', 'ｂｃｄｆ', 'BC\u00a0DF'])('reads %j', (typed) => {
  expect(readCode(typed)).toBe('BCDF')
})

test.each(['', 'BCD', 'BCDFG', 'BC1F', '../x'])('refuses %j', (typed) => {
  expect(readCode(typed)).toBeNull()
})

test('reads a code in a link, however it is escaped', () => {
  expect(codeInLink('bc%20df')).toBe('BCDF')
  expect(codeInLink('%E0%A4%A')).toBeNull()
})
