import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { fail, inPackage, PACKAGE_ROOT, runNode } from './run.js'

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
  'scripts/steps/build.js',
  'tsconfig.json',
]

export const bundleOptions = {
  absWorkingDir: PACKAGE_ROOT,
  entryPoints: { cli: 'lib/cli/main.ts', 'import-process': 'lib/server/imports/import-process.ts' },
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
  const isBuilt = existsSync(STAMP) && existsSync(inPackage('.next/BUILD_ID'))
  if (!isBuilt || readFileSync(STAMP, 'utf8') !== fingerprint()) await build()
}

export async function build() {
  console.log('Building Kupol…')
  const sources = fingerprint()
  rmSync(inPackage('dist'), { recursive: true, force: true })

  const esbuild = await import('esbuild')
  await esbuild.build(bundleOptions).catch(() => fail('The server could not be built.'))
  const pages = runNode(inPackage('node_modules/next/dist/bin/next'), ['build'], { stdio: 'pipe' })
  if (pages.status !== 0) fail(`${pages.stdout}${pages.stderr}The pages could not be built.`)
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
