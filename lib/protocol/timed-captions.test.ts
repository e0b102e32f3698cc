import fc from 'fast-check'
import { expect, it } from 'vitest'
import { parseCaptions, timedPages } from './timed-captions'

const read = (text) => parseCaptions(Buffer.from(text))
const textOf = (lines) => read(`00:01.000 --> 00:09.000\n${lines}`).map(({ text }) => text)

const SRT =
  '1\n00:00:01,000 --> 00:00:03,500\nGod morgon,\nMalmö.\n\n2\n00:00:04,000 --> 00:01:06,250\n1923\n'
const VTT = `WEBVTT - Malmö
Kind: captions

STYLE
::cue { color: lime }

morning
00:01.000 --> 00:03.500 line:0 align:start
<v Guide>God <c.loud>morgon</c>,<00:00:02.000> <i>Malm&#246;</i>.</v>

NOTE check this year

00:00:04.000 --> 00:01:06.250
1923`
const utf16 = (text) => Buffer.from(text, 'utf16le')

it.each(
  Object.entries({
    SRT,
    WebVTT: VTT,
    'a BOM and CRLF': `\ufeff${VTT.replaceAll('\n', '\r\n')}`,
    'CR alone': SRT.replaceAll('\n', '\r'),
    'CRLF converted twice': VTT.replaceAll('\n', '\r\r\n'),
    'UTF-16': utf16(`\ufeff${SRT}`),
    'big-endian UTF-16': utf16(`\ufeff${VTT}`).swap16(),
    'UTF-16 with no mark': utf16(SRT),
    'Windows-1252': Buffer.from(SRT, 'latin1'),
    'no empty lines': SRT.replaceAll('\n\n', '\n'),
    'spaces after every line': VTT.replaceAll('\n', ' \n'),
    'empty lines around it': `\n\n${SRT}\n\n`,
    'short times': SRT.replace('00:00:03,500', '0:0:3.5').replace(',000 --> ', '-->'),
    'a timeline that starts at one hour': SRT.replaceAll(/00(:\d\d:\d\d)/g, '01$1'),
    'positions and fonts': SRT.replace('God', '{\\an8}<font color="#fff">God</font>'),
    'a NUL at its end': `${SRT.trim()}\0`,
    'captions out of order': SRT.split('\n\n').toReversed().join('\n\n'),
  }),
)('reads the same captions from %s', (_, file) => {
  expect(read(file)).toEqual([
    { fromMs: 1000, toMs: 3500, text: 'God morgon, Malmö.' },
    { fromMs: 4000, toMs: 66_250, text: '1923' },
  ])
})

it('keeps as text what is no tag, and gives each speaker a line', () => {
  expect(textOf('3 < 5 &amp; <20 m> &lt;i&gt; &copy')).toEqual(['3 < 5 & <20 m> <i> &copy'])
  expect(textOf('- Where?\n- Here,\nby the river.')).toEqual(['- Where?\n- Here, by the river.'])
  expect(textOf('<ruby>東<rt>ひがし</rt></ruby>の\n空')).toEqual(['東の空'])
})

it.each([
  ['WEBVTT\n', 'It has no captions'],
  ['Just the script.', 'It has no captions'],
  ['1\n00:00:01,000 --> soon\nHello', 'Line 2 needs two times'],
  ['\n\n00:05.000 --> 00:01.000\nHello', 'line 3 ends before it starts'],
])('names the fault in %j', (file, cause) => expect(() => read(file)).toThrow(cause))

it('pages any text without losing a word or a moment', () => {
  const texts = fc.lorem({ mode: 'sentences', maxCount: 12 })
  fc.assert(
    fc.property(texts, fc.integer({ min: 1000, max: 600_000 }), (text, lengthMs) => {
      const pages = timedPages(text, 0, lengthMs)
      expect(pages.map((page) => page.text).join(' ')).toBe(text)
      expect([...pages.map((page) => page.fromMs), lengthMs]).toEqual([
        0,
        ...pages.map((page) => page.toMs),
      ])
      for (const page of pages) expect(page.text.length).toBeLessThanOrEqual(112)
    }),
  )
})
