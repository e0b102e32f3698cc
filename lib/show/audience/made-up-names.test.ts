import { expect, it } from 'vitest'
import { screenName } from '@/lib/show/word-filter'
import { isMadeUp, madeUpName } from './made-up-names'

it.each(['en', 'sv-SE'])('makes over a thousand names in %s, all of them clean', (language) => {
  const names = new Set(
    Array.from({ length: 20_000 }, (_, user) =>
      madeUpName(user.toString(16), language, () => false),
    ),
  )
  expect(names.size).toBeGreaterThan(1000)
  expect([...names].filter((name) => screenName(name) !== 'clean' || !isMadeUp(name))).toEqual([])
})

it.each(['Brave', 'Brave Kim', 'Brave Fox stinks', 'Brave Fox 2 x'])(
  'did not make up %s',
  (name) => {
    expect(isMadeUp(name)).toBe(false)
  },
)
