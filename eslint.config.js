import js from '@eslint/js'
import reactHooks from 'eslint-plugin-react-hooks'
import { defineConfig, globalIgnores } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'
import kupol from './scripts/eslint-rules.js'

const TESTS = ['**/*.test.ts', '**/testing/**', 'e2e/**']
const SOURCE = ['{lib,components}/**/*.{ts,tsx}']

const PLAN = ['lib/geometry', 'lib/plan']
const VIEW = ['lib/protocol', 'lib/twin', 'lib/client', 'components/ui']

/** What each folder may import besides itself. docs/architecture.md explains why. */
const MAY_IMPORT = {
  'lib/protocol': [],
  'lib/relay': ['lib/protocol'],
  'lib/geometry': [],
  'lib/plan': ['lib/protocol', 'lib/geometry'],
  'lib/twin': ['lib/protocol'],
  'lib/show': ['lib/protocol', 'lib/twin', ...PLAN],
  'lib/authoring': ['lib/protocol', 'lib/twin'],
  'lib/city': ['lib/protocol', ...PLAN],
  'lib/projectors': ['lib/protocol', 'lib/geometry'],
  'lib/render': ['lib/protocol', 'lib/twin', ...PLAN],
  'lib/client': ['lib/protocol'],
  'lib/links': ['lib/protocol', 'lib/twin'],
  'lib/server': [
    'lib/protocol',
    'lib/relay',
    'lib/twin',
    'lib/show',
    'lib/authoring',
    'lib/city',
    'lib/projectors',
    'lib/links',
    ...PLAN,
  ],
  'lib/cli': [
    'lib/protocol',
    'lib/relay',
    'lib/geometry',
    'lib/city',
    'lib/projectors',
    'lib/server',
  ],
  'components/ui': VIEW,
  'components/guest': VIEW,
  'components/admin': VIEW,
  'components/dome': [...VIEW, 'lib/render'],
  'components/presenter': [...VIEW, 'lib/render', 'lib/authoring', ...PLAN],
  app: ['components'],
  pages: ['components', 'app'],
}

const QUESTION_KIND = {
  file: 'lib/protocol/question.ts',
  type: 'QuestionKind',
  message: "Put what differs between question kinds in this side's table, in its kinds folder.",
}

const LAYER_TYPE = {
  file: 'lib/protocol/layer.ts',
  type: 'LayerType',
  message: "Put what differs between layer types in this side's table.",
}

/** The same state at the same time must give the same picture. */
const UNREPEATABLE = [
  { object: 'performance', property: 'now', message: 'Use the clock that the renderer is handed.' },
  { object: 'Date', property: 'now', message: 'Use the clock that the renderer is handed.' },
  { object: 'Math', property: 'random', message: 'Use a seeded generator.' },
]

function boundary([folder, allowed]) {
  const patterns = [
    {
      regex: `^@/(?!(${[folder, ...allowed].join('|')})/)`,
      message: `${folder} may import only: ${allowed.join(', ') || 'itself'}.`,
    },
    { regex: '^\\.\\./', message: 'Use @/ for anything outside this folder.' },
  ]
  if (folder.startsWith('lib/')) {
    patterns.push({ regex: '^(react|@react-three)', message: 'React stays in components.' })
  }
  return {
    files: [`${folder}/**`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  }
}

export default defineConfig(
  globalIgnores(['.next', 'dist', 'kupol-data', 'test-results', 'next-env.d.ts']),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['public/sw.js'], languageOptions: { globals: globals.serviceworker } },
  { files: ['**/*.{ts,tsx}'], extends: [typescript.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [typescript.configs.recommendedTypeChecked],
    plugins: { kupol },
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      'max-lines': ['error', 300],
      eqeqeq: 'error',
      'kupol/no-import-cycle': 'error',
    },
  },
  {
    files: SOURCE,
    ignores: TESTS,
    rules: { 'kupol/unique-type-name': ['error', '^(?!.*/testing/)(lib|components)/'] },
  },
  {
    files: SOURCE,
    ignores: [...TESTS, '**/kinds/**', '**/layer-types.*'],
    rules: { 'kupol/no-branch-on': ['error', QUESTION_KIND, LAYER_TYPE] },
  },
  {
    files: ['lib/{render,twin}/**'],
    ignores: TESTS,
    rules: { 'no-restricted-properties': ['error', ...UNREPEATABLE] },
  },
  {
    files: ['{app,pages,components}/**/*.{ts,tsx}'],
    extends: [reactHooks.configs.flat.recommended],
  },
  Object.entries(MAY_IMPORT).map(boundary),
)
