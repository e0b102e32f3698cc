// The built guest pages against the oldest browsers, which `browserslist` in package.json names.
import { readFileSync } from 'node:fs'
import { parse } from 'acorn'
import { expect, test } from './support/fixtures'
import { tooNewInScript } from './support/floor/scripts'
import { tooNewInStyles } from './support/floor/styles'

const POLYFILLED_BY_NEXT = ['.at()', 'Object.hasOwn', 'URL.canParse']

const SAFE_IN_FRAMEWORK = [
  ...POLYFILLED_BY_NEXT,
  // React and Next look for these before they use them.
  ...['reportError', 'setImmediate', 'self.requestIdleCallback', 'self.cancelIdleCallback'],
  ...['navigator.connection', 'window.trustedTypes', 'navigation', '.intercept()', 'nonce='],
  // For view transitions and Next's rewrites, which the guest pages do not have.
  ...['.startViewTransition()', 'structuredClone'],
  // React's own method.
  '.toArray()',
]

/** In Kupol's own code and zod's. Add only what an old phone can never trip over. */
const SAFE_IN_PAGES = [
  ...POLYFILLED_BY_NEXT,
  // Looked for before they are used.
  ...['Error.captureStackTrace', 'navigator.wakeLock', '.prompt()'],
  // zod's own methods.
  ...['.when()', '.transform()'],
]

const SAFE_IN_STYLES = [
  // Each has a fallback, from Tailwind, app/globals.css or the browser's own focus ring.
  ...['@property', 'overflow-wrap: anywhere', 'font-family: ui-monospace', ':focus-visible'],
  // Tailwind's reset of elements that the guest pages do not have.
  ...[':backdrop', 'lh'],
  // Polish that a guest does not miss.
  ...['text-wrap', 'accent-color', 'color-scheme', 'scrollbar-color', 'resize'],
  '-webkit-tap-highlight-color',
  ...['default', 'pointer', 'grab', 'crosshair'].map((shape) => `cursor: ${shape}`),
]

const read = (path) => readFileSync(new URL(`../${path}`, import.meta.url), 'utf8')
const without = (safe, found) => found.filter((name) => !safe.includes(name))
const inTags = (tag, page) =>
  [...page.matchAll(new RegExp(`<${tag}(?: type="module")?>(.*?)</${tag}>`, 'gs'))].map(
    ([, text]) => text,
  )

/** With all that these load later. */
function withLazyChunks(files) {
  const all = new Set(files)
  for (const file of all) {
    for (const [chunk] of read(`.next/${file}`).matchAll(/static\/chunks\/[\w-]+\.(js|css)/g)) {
      all.add(chunk)
    }
  }
  return [...all]
}

test('the built scripts and styles of the guest pages are within the floor', () => {
  const { pages } = JSON.parse(read('.next/build-manifest.json'))
  const framework = withLazyChunks([...pages['/_app'], ...pages['/_error']])
  const files = withLazyChunks(Object.values(pages).flat())
  const words = new Set()

  for (const file of files.filter((name) => name.endsWith('.js'))) {
    const script = read(`.next/${file}`)
    const isFramework = framework.includes(file)
    const safe = isFramework ? SAFE_IN_FRAMEWORK : SAFE_IN_PAGES
    expect.soft(without(safe, tooNewInScript(script)), file).toEqual([])
    if (!isFramework) for (const word of script.split(/[\s"'`]/)) words.add(word)
  }
  expect(words).toContain('phone-page')

  const sheets = files.filter((name) => name.endsWith('.css')).map((file) => read(`.next/${file}`))
  const inStyles = tooNewInStyles(sheets.join(''), (name) => words.has(name))
  expect(sheets.join('')).toContain('.phone-page')
  expect(without(SAFE_IN_STYLES, inStyles)).toEqual([])
})

test('the offline page and the service worker are within the floor', () => {
  const page = read('public/offline.html')
  expect([...inTags('script', page), read('public/sw.js')].map(tooNewInScript)).toEqual([[], []])
  expect(inTags('style', page).map((css) => tooNewInStyles(css))).toEqual([[]])
})

test('what tells a browser that it is too old is ES5', async ({ kupol }) => {
  const page = await (await fetch(kupol.loopback)).text()
  const [check] = inTags('script', page)
  expect(check).toContain('tooOld')
  expect(() => parse(check, { ecmaVersion: 5 })).not.toThrow()
})

test('the check finds what is too new in a script', () => {
  const samples = {
    'class A { static {} }': 'a static block',
    'class A { #a; has(b) { return #a in b } }': '#field in',
    '{ using a = b }': 'syntax after ES2022',
    '/(?<!a)b/': 'a lookbehind',
    'RegExp("(?<=a)b")': 'a lookbehind',
    'RegExp("a", "v")': 'the v flag',
    'structuredClone(a)': 'structuredClone',
    'a.findLast(b)': '.findLast()',
    'a?.toSorted()': '.toSorted()',
    'a.values().map(b)': '.map()',
    'a.showModal()': '.showModal()',
    'Object.groupBy(a, b)': 'Object.groupBy',
    'Promise.withResolvers()': 'Promise.withResolvers',
    'AbortSignal.timeout(1)': 'AbortSignal.timeout',
    'new Intl.Segmenter()': 'Intl.Segmenter',
    'crypto.randomUUID()': 'crypto.randomUUID',
    'window.requestIdleCallback(a)': 'window.requestIdleCallback',
    '(0, a.jsx)("dialog", {})': '<dialog>',
    '(0, a.jsx)("p", { inert: true })': 'inert=',
    '(0, a.jsx)("p", { style: { translate: b } })': 'translate',
    'a = `${b}cqw`': 'cqw',
    'a?.b ?? Object.values(c).map((d) => d.replaceAll(/(?<e>f)/u, ""))': undefined,
  }
  for (const [script, found] of Object.entries(samples)) {
    expect.soft(tooNewInScript(script), script).toEqual(found ? [found] : [])
  }
})

test('the check finds what is too new in a style sheet', () => {
  const samples = {
    '@layer a { p { top: 0 } }': '@layer',
    '@container (min-width: 1px) { p { top: 0 } }': '@container',
    '@media (width > 1px) { p { top: 0 } }': 'a media range',
    'p { a { top: 0 } }': 'nesting',
    'p:has(a) { top: 0 }': ':has',
    'p, a:focus-visible { top: 0 }': ':focus-visible in a list',
    'p { height: 100dvh }': 'dvh',
    'p { color: oklch(0 0 0) }': 'oklch()',
    'p { scale: 2 }': 'scale',
    'p { overflow: clip }': 'overflow: clip',
    '@supports (a: b) { p { color: color-mix(in oklab, var(--a) 9%, red) } }': 'color-mix()',
    '.used\\:a { rotate: 1deg } .idle { scale: 2 }': 'rotate',
    'p { height: 100vh; height: 100dvh } @supports (scale: 1) { p { scale: 2 } }': undefined,
  }
  for (const [css, found] of Object.entries(samples)) {
    const inSheet = tooNewInStyles(css, (name) => name === 'used:a')
    expect.soft(inSheet, css).toEqual(found ? [found] : [])
  }
})
