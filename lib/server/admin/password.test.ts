import { scryptSync } from 'node:crypto'
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { NewPassword } from '@/lib/protocol/admin'
import { Database } from '@/lib/server/storage/database'
import { SqliteSettings } from '@/lib/server/storage/sqlite-installation'
import { temporaryFolder } from '@/lib/server/testing/test-hub'
import { ensurePassword, hashPassword, matchesHash, newPassword, storedHash } from './password'

it('makes passwords that differ and are easy to type', () => {
  const passwords = Array.from({ length: 200 }, newPassword)
  expect(new Set(passwords).size).toBe(200)
  for (const password of passwords) expect(password).toMatch(/^(\w{4}-){3}\w{4}$/)
  expect(passwords.join('')).not.toMatch(/[A-Z01ilo]/)
})

it('makes a password once, and stores only its hash', async () => {
  const folder = temporaryFolder()
  const database = new Database(join(folder, 'kupol.db'))
  onTestFinished(() => database.close())
  const settings = new SqliteSettings(database)

  const password = await ensurePassword(settings)
  expect(await ensurePassword(settings)).toBeUndefined()

  const { scrypt, salt, hash } = JSON.parse(await storedHash(settings))
  expect(scrypt).toEqual({ N: 32768, r: 8, p: 3 })
  const expected = scryptSync(password, Buffer.from(salt, 'hex'), 32, { ...scrypt, maxmem: 1e8 })
  expect(hash).toBe(expected.toString('hex'))
  for (const file of readdirSync(folder)) {
    expect(readFileSync(join(folder, file)).includes(password)).toBe(false)
  }
})

it('salts each hash, and checks it with the effort that it was made with', async () => {
  const effort = { N: 16, r: 2, p: 1 }
  const stored = await hashPassword('same words', effort)
  expect(await hashPassword('same words', effort)).not.toBe(stored)
  expect(await matchesHash('same words', stored)).toBe(true)
  expect(await matchesHash('Same words', stored)).toBe(false)
})

it.each(['', 'words', '{"scrypt":{"N":16,"r":1,"p":1},"salt":"","hash":""}'])(
  'lets nobody in by the damaged hash %j',
  async (stored) => {
    await expect(matchesHash(stored, stored)).rejects.toThrow('kupol admin reset-password')
  },
)

it.each([
  ['short', 'at least 8'],
  [' '.repeat(20), 'at least 8'],
  ['x'.repeat(201), 'at most 200'],
  ['first line\nsecond line', 'one line'],
  ['Malm\ufffd by night', 'UTF-8'],
])('refuses %j as a new password', (password, problem) => {
  expect(() => NewPassword.parse(password)).toThrow(problem)
})

it.each([{ N: 3 }, { N: 2 ** 30 }, { p: 1e6 }])('takes an effort of %j for damage', async (odd) => {
  const stored = JSON.parse(await hashPassword('secret', { N: 16, r: 1, p: 1 }))
  const damaged = JSON.stringify({ ...stored, scrypt: { ...stored.scrypt, ...odd } })
  await expect(matchesHash('secret', damaged)).rejects.toThrow('kupol admin reset-password')
})
