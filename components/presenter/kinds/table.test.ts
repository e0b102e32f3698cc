import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { dashboardKind, QUESTION_KINDS } from './table'

it.each(QUESTION_KINDS)('calls a %s question what the manual does', (kind) => {
  const { name } = dashboardKind(kind)
  expect(readFileSync('docs/shows.md', 'utf8')).toMatch(
    new RegExp(`\\| \`${kind}\` +\\| ${name} +\\|`),
  )
})
