// MDN's compatibility data, held against the oldest browsers that package.json names.
import { createRequire } from 'node:module'

const require = createRequire(import.meta.url)

export const data = require('@mdn/browser-compat-data')

/** browserslist's names as MDN has them. Its `chrome` stands for Android's too. */
const MDN_NAMES = { chrome: 'chrome_android', ios_saf: 'safari_ios', firefox: 'firefox' }

const FLOOR = require('../../../package.json').browserslist.map((entry) => {
  const [name, version] = entry.split(' ')
  return [MDN_NAMES[name], Number(version)]
})

/** Whether a browser at the floor lacks this entry of the data. What MDN does not list is let be. */
export function isTooNew(feature, { prefixed = false } = {}) {
  if (!feature?.__compat) return false
  const worksIn = (version) => (support) =>
    parseFloat(String(support.version_added).replace('≤', '')) <= version &&
    !(parseFloat(support.version_removed) <= version) &&
    !support.flags &&
    (prefixed || !(support.prefix || support.alternative_name))
  return FLOOR.some(
    ([browser, version]) => ![feature.__compat.support[browser]].flat().some(worksIn(version)),
  )
}

/** Every entry under `features`, however deep, as `[name, feature]`. */
export function* descendants(features) {
  for (const [name, feature] of Object.entries(features)) {
    if (name === '__compat') continue
    yield [name, feature]
    yield* descendants(feature)
  }
}

/** The names that are too new in every one of their meanings. */
export function onlyTooNew(entries) {
  const all = [...entries]
  const old = new Set(all.filter(([, feature]) => !isTooNew(feature)).map(([name]) => name))
  return new Set(all.map(([name]) => name).filter((name) => !old.has(name)))
}
