import fc from 'fast-check'
import { encode } from 'node-osc'
import { expect, test } from 'vitest'
import { formatUri, parseUri } from '@/lib/protocol/igloo-uri'
import { decodeOsc, encodeOsc } from './osc'
import { ReplyAssembler } from './session'

const tricky = fc.string({ unit: fc.constantFrom(...'a å+{}=?#"/%\n\r\0', '😀', '"#', '#"') })
const key = fc.stringMatching(/^[a-z]{1,5}$/)
const queryOf = (text) =>
  fc.letrec((tie) => ({
    query: fc.array(fc.tuple(key, fc.oneof({ maxDepth: 3 }, text, tie('query'))), { maxLength: 4 }),
  })).query

test('reads lists, wrapped values and a leading slash', () => {
  expect(
    parseUri('/layerList/get?layer={id=1+name=A b}+layer={id=2+name="#C++ {x}#"}+url=a?b=c\r\n'),
  ).toEqual({
    path: 'layerList/get',
    query: [
      [
        'layer',
        [
          ['id', '1'],
          ['name', 'A b'],
        ],
      ],
      [
        'layer',
        [
          ['id', '2'],
          ['name', 'C++ {x}'],
        ],
      ],
      ['url', 'a?b=c'],
    ],
  })
})

test('a message comes back as it was, as text and as OSC', () => {
  const sendable = tricky.filter((text) => !/#"|\p{Cc}/u.test(text))
  fc.assert(
    fc.property(queryOf(sendable), (query) => {
      const message = { path: 'a/get', query }
      expect([parseUri(formatUri(message)), ...decodeOsc(encodeOsc(message))]).toEqual([
        message,
        message,
      ])
    }),
    { numRuns: 1000 },
  )
})

test('no text in a value becomes another argument or another line', () => {
  fc.assert(
    fc.property(tricky, (text) => {
      const sent = formatUri({
        path: 'a',
        query: [
          ['name', text],
          ['item', [['name', text]]],
        ],
      })
      expect(sent).not.toMatch(/\p{Cc}/u)
      expect(parseUri(sent).query).toEqual([
        ['name', expect.any(String)],
        ['item', [['name', expect.any(String)]]],
      ])
    }),
    { numRuns: 2000 },
  )
})

test('anything else is read, or refused as a syntax error', () => {
  const valid = encode({ address: 'a/set?id=1', args: ['x', 0.5] })
  const damaged = fc
    .tuple(fc.nat(valid.length), fc.uint8Array({ maxLength: 8 }))
    .map(([at, bytes]) => Buffer.concat([valid.subarray(0, at), bytes, valid.subarray(at + 4)]))
  fc.assert(
    fc.property(tricky, damaged, (text, packet) => {
      for (const read of [() => parseUri(`a?${text}`), () => decodeOsc(packet)]) {
        try {
          expect(read()).toBeTypeOf('object')
        } catch (error) {
          expect(error).toBeInstanceOf(SyntaxError)
        }
      }
    }),
    { numRuns: 2000 },
  )
  expect(() => parseUri(`a?${'b={'.repeat(10_000)}`)).toThrow('nested too deep')
})

test.each([
  ['a/set?id=7+scale=0.1', []],
  ['/a/set', ['id', 7, 'scale', 0.1]],
  ['a/set?id=7+scale=', [0.1]],
])('the OSC address %s with %j is one message', (address, args) => {
  expect(decodeOsc(encode({ address, args })).map(formatUri)).toEqual(['a/set?id=7+scale=0.1'])
})

test('a single argument is the value, and a bundle keeps its order', () => {
  const elements = [
    { address: 'a/set?id=7=', args: ['1+1'] },
    { address: '/b/set', args: [true] },
  ]
  expect(decodeOsc(encode({ oscType: 'bundle', timetag: 0, elements })).map(formatUri)).toEqual([
    'a/set?id=7+value="#1+1#"',
    'b/set?value=1',
  ])
})

test('chunks cannot add up to an endless reply', () => {
  const chunks = new ReplyAssembler()
  const data = 'x'.repeat(60_000)
  expect(() => {
    for (let chunk = 0; chunk < 20; chunk++)
      chunks.add(Object.entries({ chunkUUID: 'u', numChunks: '1000', chunk: String(chunk), data }))
  }).toThrow('over 1 MB')
})
