import fc from 'fast-check'
import { expect, it } from 'vitest'
import { anyShow } from '@/lib/authoring/testing/sample-show'
import { Show } from '@/lib/protocol/show-file'
import { checkFile } from './check-file'
import { readShow } from './read-show'

const problems = async (text) =>
  (await checkFile('a.json', Buffer.from(text), async (name) => name === 'water')).problems

it('reports every mistake at once, from the top down', async () => {
  const text = `{
    "format": 1,
    “title”: “The harbour”,
    "scenes": [
      { "id": "one", "title": "She said: “hello”", "next": "tow" }
      { "id": "two",
        "titel": "Two",
        "lobby": true,
        "lobby": 1,
        "cues": [{ "type": "LayerRequest", "layers": [
          { "type": "flow", "id": "f", "raster": "water", "flow": { "texture": "wind" } },
          { "type": "color", "id": "c" },
        ] }],
      },
    ],
  }`
  expect(await problems(text)).toEqual([
    'a.json, line 3, title: This line has curly quotes (“ ”). Use straight ones (") around each text.',
    'a.json, line 5, scenes[0]: A comma is missing after this.',
    'a.json, line 5, scenes[0].next: There is no scene "tow". Did you mean "two"?',
    expect.stringContaining('a.json, line 6, scenes[1].title: This is missing.'),
    'a.json, line 7, scenes[1].titel: Kupol knows no field "titel" here, and ignores it. Did you mean "title"?',
    'a.json, line 9, scenes[1].lobby: "lobby" is written twice here. Only the last one counts.',
    'a.json, line 9, scenes[1].lobby: This must be true or false, not 1.',
    expect.stringContaining('line 11, scenes[1].cues[0].layers[0].flow.texture: "wind" is not in'),
    expect.stringContaining('line 12, scenes[1].cues[0].layers[1].color: This is missing.'),
  ])
})

it.each([
  ['', 'line 1: The file is empty.'],
  ['// nothing yet', 'line 1: A value is missing'],
  ['```json\n{}\n```', 'line 1: Remove the lines with ```'],
  ['[]', 'line 1: A show is a set of fields'],
  ['{\r"format": 1,\r"title": "Open\r}', 'line 3, title: This text has no closing quote'],
  ['{\r\n"format": 1,\r\ntitle: "T"}', 'line 3: Kupol cannot read this.'],
  ['{"format": 1,\n"scenes": [{"id": "a"}\n', 'A [ is never closed'],
  ['['.repeat(100_000), 'nested over 64 deep'],
])('says where a file stops making sense, and guesses no further (%#)', async (text, sentence) => {
  expect(await problems(text)).toEqual([expect.stringContaining(sentence)])
})

it('warns of a letter in another encoding than the rest', async () => {
  const start = '{"format": 1, "title": "Ön",\n"scenes": [{"id": "a", "title": "Caf'
  const bytes = Buffer.concat([Buffer.from(start), Buffer.from('é"}]}', 'latin1')])
  expect(await problems(bytes)).toEqual([
    expect.stringContaining('line 2, scenes[0].title: A letter here is damaged'),
  ])
})

it('reads the same show however the file was saved', () => {
  const habits = fc.subarray([
    (text) => text.replace(/([^,[{])\n(\s*[}\]])/g, '$1,\n$2'),
    (text) => `// “Mine”\n${text.replaceAll('\n', ' /* , */\n')}`,
    (text) => text.replace(/\n +/g, '\n\u00a0\t'),
    (text) => text.replaceAll('\n', '\r\n'),
    (text) => `\ufeff${text}`,
  ])
  const encoding = fc.constantFrom(
    (text) => Buffer.from(text),
    (text) => Buffer.from(text, 'utf16le'),
    (text) => Buffer.from(text, 'utf16le').swap16(),
  )
  fc.assert(
    fc.property(anyShow, habits, encoding, (show, changes, encode) => {
      const text = changes.reduce((so, change) => change(so), JSON.stringify(show, null, 2))
      expect(readShow(encode(text)).show).toEqual(Show.parse(show))
    }),
  )
})

it('either reads a damaged file or says on which of its lines it fails', () => {
  const typed = fc.constantFrom('', '"', '“', ',', '}', '[', '\\', '/*', '\n', ':')
  fc.assert(
    fc.property(anyShow, fc.nat(), fc.nat(5), typed, (show, where, length, insert) => {
      const good = JSON.stringify(show, null, 2)
      const at = where % good.length
      const text = good.slice(0, at) + insert + good.slice(at + length)
      const read = readShow(Buffer.from(text))
      const { listed } = read.inspection.problems
      expect(listed.some(({ fatal }) => fatal)).toBe(read.show === undefined)
      for (const { line } of listed) expect(text.split('\n')[line - 1]).toBeDefined()
    }),
    { numRuns: 300 },
  )
})
