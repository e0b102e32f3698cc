import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import Libsql from 'libsql'
import { expect, it } from 'vitest'
import { temporaryFolder } from '@/lib/server/testing/test-hub'
import { Database } from './database'
import { MIGRATIONS } from './migrations'
import { SqliteSettings } from './sqlite-installation'

const newPath = () => join(temporaryFolder(), 'kupol.db')

it('stamps a new database with its format', () => {
  const path = newPath()
  new Database(path).close()
  const [{ user_version }] = new Libsql(path).prepare('PRAGMA user_version').all()
  expect(user_version).toBe(MIGRATIONS.length)
})

it('rolls a failed transaction back', () => {
  const database = new Database(newPath())
  const work = () => {
    new SqliteSettings(database).write('first_run_done', 'yes')
    throw new Error('halfway')
  }
  expect(() => database.transaction(work)).toThrow('halfway')
  expect(new SqliteSettings(database).read('first_run_done')).toBeUndefined()
})

it('refuses a newer format and leaves the file as it was', () => {
  const path = newPath()
  new Libsql(path).exec('PRAGMA user_version = 99')
  const before = readFileSync(path)
  expect(() => new Database(path)).toThrow('format 99, from a newer Kupol')
  expect(readFileSync(path)).toEqual(before)
})

it('names a file that is not a database, and leaves it as it was', () => {
  const path = newPath()
  const text = 'These are somebody’s notes. '.repeat(50)
  writeFileSync(path, text)
  expect(() => new Database(path)).toThrow(`Cannot open the database ${path}`)
  expect(readFileSync(path, 'utf8')).toBe(text)
})
