import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { basename } from 'node:path'
import { writeNotices } from './notices.js'
import { buildPages } from './pages.js'
import { workletOptions } from './worklet.js'
import { fail, inPackage, PACKAGE_ROOT } from './run.js'

const STAMP = inPackage('dist/sources.sha256')
const SOURCES = [
  'app',
  'components',
  'lib',
  'pages',
  'public',
  'next.config.js',
  'package-lock.json',
  'postcss.config.js',
  'scripts/steps',
  'tsconfig.json',
]

/** Each is the program of a child process, and is built to `dist/` under its own name. */
const childProcesses = filesIn('lib').filter((file) => file.endsWith('-process.ts'))

export const bundleOptions = {
  absWorkingDir: PACKAGE_ROOT,
  entryPoints: [
    { in: 'lib/cli/main.ts', out: 'cli' },
    ...childProcesses.map((file) => ({ in: file, out: basename(file, '.ts') })),
  ],
  outdir: 'dist',
  bundle: true,
  splitting: true,
  sourcemap: true,
  packages: 'external',
  platform: 'node',
  target: 'node20.9',
  format: 'esm',
  logLevel: 'warning',
}

export async function ensureBuilt() {
  if (!isUpToDate()) await build()
}

export function isUpToDate() {
  const isBuilt = existsSync(STAMP) && existsSync(inPackage('.next/BUILD_ID'))
  return isBuilt && readFileSync(STAMP, 'utf8') === fingerprint()
}

export async function build() {
  console.log('Building Kupol…')
  const sources = fingerprint()
  rmSync(inPackage('dist'), { recursive: true, force: true })

  const esbuild = await import('esbuild')
  await esbuild.build(bundleOptions).catch(() => fail('The server could not be built.'))
  await esbuild.build(workletOptions)
  buildPages()
  // Loaded late, as esbuild is: TypeScript may only just have been installed.
  const { buildLibrary } = await import('./library.js')
  buildLibrary()
  writeNotices()
  writeFileSync(STAMP, sources)
}

export function markStale() {
  rmSync(STAMP, { force: true })
}

/** By content rather than by date, which a checkout or a copy changes. */
function fingerprint() {
  const hash = createHash('sha256')
  for (const file of SOURCES.flatMap(filesIn))
    hash.update(file).update(readFileSync(inPackage(file)))
  return hash.digest('hex')
}

function filesIn(path) {
  const stats = statSync(inPackage(path), { throwIfNoEntry: false })
  if (!stats || /\.test\.ts$|\/testing$/.test(path)) return []
  if (stats.isFile()) return [path]
  const names = readdirSync(inPackage(path)).sort()
  return names.flatMap((name) => filesIn(`${path}/${name}`))
}
