import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { KINDS } from './kinds'

it.each(Object.entries(KINDS))('calls a %s question what the manual does', (kind, { name }) => {
  expect(readFileSync('docs/shows.md', 'utf8')).toMatch(
    new RegExp(`\\| \`${kind}\` +\\| ${name} +\\|`),
  )
})
