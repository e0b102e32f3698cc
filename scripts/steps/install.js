import { existsSync, readFileSync } from 'node:fs'
import { fail, inPackage, runNode } from './run.js'

const OLDEST_NODE = { major: 20, minor: 9 }

export function ensureInstalled() {
  const [major, minor] = process.versions.node.split('.').map(Number)
  if (major < OLDEST_NODE.major || (major === OLDEST_NODE.major && minor < OLDEST_NODE.minor)) {
    fail(
      `Kupol needs Node ${OLDEST_NODE.major}.${OLDEST_NODE.minor} or later, not ${process.version}.`,
    )
  }
  if (isInstalled()) return

  const npm = process.env.npm_execpath
  if (!npm) fail('Packages are missing. Run "npm ci" first.')
  console.log('Installing packages. This needs the internet, once…')
  // No package needs its install script, and NODE_ENV=production must not leave out the build tools.
  const { status } = runNode(npm, [
    'ci',
    '--include=dev',
    '--ignore-scripts',
    '--loglevel=error',
    '--no-audit',
    '--no-fund',
  ])
  if (status !== 0) fail('The packages could not be installed. The cause is above.')
}

/** Compares the lock file with npm's own record of what it last installed. */
function isInstalled() {
  const record = inPackage('node_modules/.package-lock.json')
  if (!existsSync(record)) return false
  const installed = packagesIn(record)
  return Object.entries(packagesIn(inPackage('package-lock.json'))).every(
    ([path, wanted]) =>
      path === '' || wanted.optional || installed[path]?.version === wanted.version,
  )
}

const packagesIn = (lockFile) => JSON.parse(readFileSync(lockFile, 'utf8')).packages
