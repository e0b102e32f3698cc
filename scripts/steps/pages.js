import { writeFileSync } from 'node:fs'
import { isAbsolute, relative } from 'node:path'
import { fail, inPackage, PACKAGE_ROOT, readJson, runNode } from './run.js'

const BUILD_RECORD = '.next/required-server-files.json'

export function buildPages() {
  const next = inPackage('node_modules/next/dist/bin/next')
  const { status, stdout, stderr } = runNode(next, ['build'], { stdio: 'pipe' })
  if (status !== 0) fail(`${stdout}${stderr}The pages could not be built.`)
  forgetWhereBuilt()
}

/** Next cannot serve without its record of the build, but it does not use the folders named there. */
function forgetWhereBuilt() {
  const record = JSON.stringify(readJson(BUILD_RECORD), (_, value) => (isRoot(value) ? '.' : value))
  writeFileSync(inPackage(BUILD_RECORD), record)
}

function isRoot(value) {
  return typeof value === 'string' && isAbsolute(value) && relative(PACKAGE_ROOT, value) === ''
}
