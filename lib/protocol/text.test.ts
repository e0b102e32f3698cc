import { expect, it } from 'vitest'
import { localize } from './text'

it.each([
  ['Park', ['sv'], 'Park'],
  [{ en: 'Park', sv: 'Parken' }, ['sv-SE', 'en'], 'Parken'],
  [{ sv: 'Parken', en: 'Park' }, ['fi', 'constructor'], 'Park'],
  [{ sv: 'Parken' }, ['fi'], 'Parken'],
  [{}, [], ''],
])('reads %j for %j as %j', (text, languages, expected) => {
  expect(localize(text, languages)).toBe(expected)
})
