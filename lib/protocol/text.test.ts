import { expect, it } from 'vitest'
import { isBlank, localize } from './text'

it.each([
  ['Park', ['sv'], 'Park'],
  [{ en: 'Park', sv: 'Parken' }, ['sv-SE', 'en'], 'Parken'],
  [{ sv: 'Parken', en: 'Park' }, ['fi', 'constructor'], 'Park'],
  [{ sv: 'Parken' }, ['fi'], 'Parken'],
  [{ en: 'Park', sv: ' \u200b' }, ['sv'], 'Park'],
  [{ en: '', fi: '', sv: 'Parken' }, ['fi'], 'Parken'],
  [{}, [], ''],
])('reads %j for %j as %j', (text, languages, expected) => {
  expect(localize(text, languages)).toBe(expected)
})

it.each([
  '',
  ' \t\n\u00a0\u3000',
  '\u200b\u200d\u2060\ufeff',
  '\u3164\u2800',
  '\u00ad\ufe0f\u202e\0',
])('sees nothing in %j', (nothing) => {
  expect([nothing, { en: nothing, sv: '' }, {}].map(isBlank)).toEqual([true, true, true])
  expect(['.', '0', '❤️', 'ש', { en: nothing, sv: 'Ö' }].some(isBlank)).toBe(false)
})
