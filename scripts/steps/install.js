import { existsSync } from 'node:fs'
import { ensureNodeIsRecent, fail, inPackage, readJson, runNode } from './run.js'

export function ensureInstalled() {
  ensureNodeIsRecent()
  if (isInstalled()) return

  const npm = process.env.npm_execpath
  if (!npm) fail('Packages are missing. Run "npm ci" first.')
  console.log('Installing packages. This needs the internet, once…')
  // No package needs its install script, and NODE_ENV=production must not leave out the build tools.
  const { status } = runNode(npm, [
    'ci',
    '--include=dev',
    '--ignore-scripts',
    // `npm pack --dry-run` hands its flag down.
    '--no-dry-run',
    '--loglevel=error',
    '--no-audit',
    '--no-fund',
  ])
  if (status !== 0) fail('The packages could not be installed. The cause is above.')
}

/** Compares the lock file with npm's own record of what it last installed. */
function isInstalled() {
  const record = 'node_modules/.package-lock.json'
  if (!existsSync(inPackage(record))) return false
  const installed = readJson(record).packages
  return Object.entries(readJson('package-lock.json').packages).every(
    ([path, wanted]) =>
      path === '' || wanted.optional || installed[path]?.version === wanted.version,
  )
}
