// The built pages hold other people's fonts and code, whose licences must travel with them.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { inPackage, readJson } from './run.js'

/** With what they depend on. The licences of `dependencies` come with their own install. */
const BUILT_INTO_PAGES = /^(@fontsource.*|@react-three\/.*|lucide-react|tailwindcss|three|uqr)$/
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i

export function writeNotices() {
  const { devDependencies } = readJson('package.json')
  const names = new Set(Object.keys(devDependencies).filter((name) => BUILT_INTO_PAGES.test(name)))
  // A set's loop also visits what is added on the way.
  for (const name of names) for (const needed of dependenciesOf(name)) names.add(needed)
  const notices = [...names].sort().map(noticeOf)
  writeFileSync(inPackage('dist/third-party-notices.txt'), notices.join(`\n${'-'.repeat(80)}\n\n`))
}

const manifestOf = (name) => readJson('node_modules', name, 'package.json')

function dependenciesOf(name) {
  const names = Object.keys(manifestOf(name).dependencies ?? {})
  return names.filter((needed) => !needed.startsWith('@types/'))
}

function noticeOf(name) {
  const { version, license } = manifestOf(name)
  const texts = readdirSync(inPackage('node_modules', name))
    .filter((file) => LICENCE_FILE.test(file))
    .map((file) => readFileSync(inPackage('node_modules', name, file), 'utf8').trim())
  return `${[`${name} ${version} (${license})`, ...texts].join('\n\n')}\n`
}
