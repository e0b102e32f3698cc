import { mkdirSync, realpathSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Linter } from 'eslint'
import ts from 'typescript'
import typescript from 'typescript-eslint'
import { expect, it } from 'vitest'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import kupol from './eslint-rules.js'

/** Lints a small project with one rule, and returns each finding as "file:line message". */
function lint(rule, options, files) {
  const cwd = realpathSync(temporaryFolder())
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true })
    writeFileSync(join(cwd, name), text)
  }
  const program = ts.createProgram(
    Object.keys(files).map((name) => join(cwd, name)),
    { strict: true, noLib: true, types: [], paths: { '@/*': [`${cwd}/*`] } },
  )
  program.getTypeChecker()
  const config = {
    files: ['**/*.ts'],
    languageOptions: {
      parser: typescript.parser,
      parserOptions: { programs: [program], tsconfigRootDir: cwd },
    },
    plugins: { kupol },
    rules: { [`kupol/${rule}`]: ['error', ...options] },
  }
  return Object.entries(files).flatMap(([name, text]) =>
    new Linter({ cwd })
      .verify(text, config, join(cwd, name))
      .map(({ line, message }) => `${name}:${line} ${message}`),
  )
}

it('finds a circle through types, re-exports and late imports, and only its own files', () => {
  const findings = lint('no-import-cycle', [], {
    'a.ts': "import './leaf'\nimport type { B } from './b'",
    'b.ts': "export * from '@/c'",
    'c.ts': "export const load = () => import('./a')",
    'leaf.ts': 'export {}',
    'user.ts': "import './a'\nimport './leaf'",
  })
  expect(findings).toEqual([
    'a.ts:2 This import leads back here: b.ts → c.ts → a.ts.',
    'b.ts:1 This import leads back here: c.ts → a.ts → b.ts.',
    'c.ts:1 This import leads back here: a.ts → b.ts → c.ts.',
  ])
})

it('finds a type name that is declared twice, exported or not', () => {
  const findings = lint('unique-type-name', ['^lib/'], {
    'lib/a.ts': 'export class Seat {}\nexport type Row = 1',
    'lib/b.ts': 'interface Seat {}\nexport const Row = 1',
    'bench/c.ts': 'type Row = 2',
  })
  expect(findings.filter((finding) => finding.startsWith('lib'))).toEqual([
    expect.stringContaining('lib/a.ts:1 lib/b.ts also declares Seat.'),
    expect.stringContaining('lib/b.ts:1 lib/a.ts also declares Seat.'),
  ])
})

it('finds branches on a union under any name, but not on another that shares a word', () => {
  const findings = lint('no-branch-on', [{ file: 'kind.ts', type: 'Kind', message: 'No.' }], {
    'kind.ts': "export type Kind = 'quiz' | 'place' | 'rank'",
    'use.ts': `import type { Kind } from './kind'
      declare const one: Kind, question: { kind: Kind } | undefined, tool: 'place' | 'pan'
      switch (one) { case 'quiz': }
      question?.kind === 'quiz'
      'rank' !== one
      const generic = <K extends Kind>(kind: K) => kind === 'quiz'
      tool === 'place'
      one === question?.kind`,
  })
  expect(findings).toEqual([3, 4, 5, 6].map((line) => `use.ts:${line} No.`))
})
