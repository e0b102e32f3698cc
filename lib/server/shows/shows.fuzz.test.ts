import fc from 'fast-check'
import { expect, it } from 'vitest'
import { anyShow } from '@/lib/authoring/testing/sample-show'
import { Show } from '@/lib/protocol/show-file'
import { SavedShow, ShowList, showRoute, StoredShow } from '@/lib/protocol/show-library'
import { startHub } from '@/lib/server/testing/test-hub'
import { showRoutes } from './show-routes'
import { startLibrary } from './testing/test-library'

/** Of all that a reply says about one show, besides its content. */
const LONGEST_SUMMARY = 40_000
const RAW_PATH = /\bscenes\[\d/

const odd = fc.constantFrom('__proto__', 'constructor', 'id', 'type', 'layers', 'k'.repeat(5000))
const many = (entry) => Array(2000).fill(entry)
const small = fc.jsonValue({ maxDepth: 1 })
const anyValue = fc.oneof(
  fc.jsonValue({ maxDepth: 3 }),
  small.map(many),
  small.map((entry) => ({ ...many(entry) })),
  fc.tuple(odd, small).map((field) => Object.fromEntries([field])),
  fc.constantFrom('x', '\\', '\ufffd\n', '“', '\u200b').map((unit) => unit.repeat(100_000)),
  fc.nat(70).map((depth) =>
    Array(depth)
      .fill(0)
      .reduce((inner) => [inner], 0),
  ),
)

/** Sound JSON, with anything in place of some of its values. */
const misfilled = fc
  .tuple(anyShow, fc.array(fc.tuple(fc.nat(40), anyValue), { maxLength: 2 }))
  .map(([show, changes]) => {
    const replacements = new Map(changes)
    let count = 0
    const revive = (_key, value) => (replacements.has(++count) ? replacements.get(count) : value)
    return JSON.stringify(JSON.parse(JSON.stringify(show), revive), null, 1)
  })

const typed = fc.constantFrom(
  '"',
  '“',
  ',',
  '}',
  '[',
  '{"a":',
  '\\',
  '/*',
  '//\n',
  ' ',
  '\u00a0',
  '0 ',
  '"id":0,',
)
const mistyped = fc
  .tuple(misfilled, fc.nat(), typed, fc.constantFrom(1, 3, 20_000))
  .map(([text, where, keys, times]) => {
    const at = where % text.length
    return text.slice(0, at) + keys.repeat(times) + text.slice(at)
  })

const anyFile = fc.oneof(
  { arbitrary: misfilled.map((text) => Buffer.from(text)), weight: 4 },
  { arbitrary: mistyped.map((text) => Buffer.from(text)), weight: 3 },
  { arbitrary: fc.uint8Array({ maxLength: 300 }), weight: 1 },
)

async function start() {
  const { library, write } = await startLibrary()
  const { origin } = await startHub({ routes: () => showRoutes(library, () => {}) })
  async function call(method, path, headers = {}, body = undefined) {
    const response = await fetch(origin + path, { method, headers, body })
    const text = await response.text()
    expect(response.status, text.slice(0, 500)).toBeLessThan(500)
    expect(text).not.toContain('Kupol failed on this show')
    return { status: response.status, size: text.length, reply: text && JSON.parse(text) }
  }
  return { library, write, call }
}

it('lists, reads and saves over any file with any other, in replies of a fitting size', async () => {
  const { library, write, call } = await start()
  await fc.assert(
    fc.asyncProperty(anyFile, anyFile, async (file, body) => {
      write('a.json', file)
      const stored = await call('GET', showRoute('a'))
      const { revision, playable, findings } = StoredShow.parse(stored.reply)
      expect(stored.size).toBeLessThan(LONGEST_SUMMARY + 2 * file.length)
      expect(findings.filter(({ text }) => RAW_PATH.test(text))).toEqual([])
      expect(Show.safeParse(library.get('a').show).success).toBe(playable)

      const list = await call('GET', '/api/shows')
      expect(ShowList.parse(list.reply).shows[1].revision).toBe(revision)
      expect(list.size).toBeLessThan(LONGEST_SUMMARY)

      const saved = await call('PUT', showRoute('a'), { 'if-match': revision }, body)
      expect([200, 422]).toContain(saved.status)
      expect(saved.size).toBeLessThan(
        LONGEST_SUMMARY + (saved.status === 200 ? 2 * body.length : 0),
      )
      if (saved.status === 200) expect(SavedShow.parse(saved.reply).playable).toBe(true)
      else expect(library.summary('a').revision).toBe(revision)
    }),
    { numRuns: 60 },
  )
})

it('answers any method, name and condition', async () => {
  const { call } = await start()
  const method = fc.constantFrom('GET', 'HEAD', 'PUT', 'DELETE', 'POST')
  const name = fc.oneof(
    fc.string({ unit: 'grapheme' }).map((text) => `n${encodeURIComponent(text)}`),
    fc.constantFrom(
      'a',
      'A',
      'kept',
      'built-in',
      '__proto__',
      '%',
      '%00',
      '..%2Fa',
      '𐐀'.repeat(60),
      'n'.repeat(5000),
    ),
  )
  const condition = fc.constantFrom(
    {},
    { 'if-none-match': '*' },
    { 'if-match': 'unread' },
    { 'if-match': '"' },
  )
  await fc.assert(
    fc.asyncProperty(method, name, condition, anyShow, async (method, name, headers, show) => {
      const body = method === 'PUT' ? JSON.stringify(show) : undefined
      const { status, size } = await call(method, `/api/shows/${name}`, headers, body)
      if (status >= 400) expect(size).toBeLessThan(200 + name.length)
    }),
    { numRuns: 150 },
  )
})
