// The scripts use only Node's own modules until they have installed the rest, and no shell.
import { spawnSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

const OLDEST_NODE = { major: 20, minor: 9 }

export const PACKAGE_ROOT = fileURLToPath(new URL('../..', import.meta.url))

export const inPackage = (...parts) => join(PACKAGE_ROOT, ...parts)

export const readJson = (...parts) => JSON.parse(readFileSync(inPackage(...parts), 'utf8'))

export function fail(message) {
  console.error(message)
  process.exit(1)
}

export function ensureNodeIsRecent() {
  const [major, minor] = process.versions.node.split('.').map(Number)
  if (major < OLDEST_NODE.major || (major === OLDEST_NODE.major && minor < OLDEST_NODE.minor)) {
    fail(
      `Kupol needs Node ${OLDEST_NODE.major}.${OLDEST_NODE.minor} or later, not ${process.version}.`,
    )
  }
}

/** Runs a script with this Node, and returns how it went. */
export function runNode(script, args, options = {}) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1' }
  const defaults = { cwd: PACKAGE_ROOT, stdio: 'inherit', encoding: 'utf8', env }
  return spawnSync(process.execPath, [script, ...args], { ...defaults, ...options })
}

/** Runs an installed package's script, and exits if it fails. */
export function runTool(script, args) {
  const { status } = runNode(inPackage('node_modules', script), args)
  if (status !== 0) process.exit(status ?? 1)
}

/** Runs the command in this process, so that signals and the exit code are its own. */
export async function runKupol(args) {
  const bundle = inPackage('dist/cli.js')
  if (!existsSync(bundle)) {
    const isClone = existsSync(inPackage('lib'))
    const remedy = isClone ? 'Run "npm run build" first' : 'Install it without --ignore-scripts'
    fail(`Kupol has not been built. ${remedy}.`)
  }
  const { run } = await import(pathToFileURL(bundle).href)
  await run(args, PACKAGE_ROOT)
}
