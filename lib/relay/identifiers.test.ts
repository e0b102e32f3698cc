import { expect, it } from 'vitest'
import { DIRECTOR_USER } from '@/lib/protocol/directed-room'
import { deviceKey, newCode, newUser } from './identifiers'

it('never gives a code that is taken', () => {
  const codes = new Set()
  for (let made = 0; made < 5000; made++) codes.add(newCode((code) => codes.has(code)))
  expect(codes.size).toBe(5000)
  expect([...codes].join('')).toMatch(/^[B-DF-HJ-NP-TV-XZ]{20000}$/)
})

it('gives a device the same id each time, unless that id is taken or reserved', () => {
  const key = deviceKey('session', 'a-secret-of-some-length')
  const user = newUser(() => false, key)
  expect(newUser(() => false, key)).toBe(user)
  expect(newUser((id) => id === user, key)).not.toBe(user)
  expect(newUser(() => false, DIRECTOR_USER)).not.toBe(DIRECTOR_USER)
})

it('does not let a device be followed from one session to the next', () => {
  expect(deviceKey('one', 'secret')).not.toBe(deviceKey('two', 'secret'))
})
