import { expect, test } from 'vitest'
import { decodeText } from './decode-text'

const TEXT = 'Rådhuset © Malmö\r\n'
const MARK = '\ufeff'

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(MARK + TEXT)],
  ['UTF-16', Buffer.from(TEXT, 'utf16le')],
  ['UTF-16 with a mark', Buffer.from(MARK + TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(TEXT, 'utf16le').swap16()],
  ['big-endian UTF-16 with a mark', Buffer.from(MARK + TEXT, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(TEXT, 'latin1')],
])('decodes %s', (_, bytes) => {
  expect(decodeText(bytes)).toBe(TEXT)
})

test.each([
  ['other letters', 'Malmö', 'Malmö\ufffd'],
  ['a mark', `${MARK}Lund`, 'Lund\ufffd'],
])('a stray byte does not spoil UTF-8 that has %s', (_, text, expected) => {
  expect(decodeText(Buffer.concat([Buffer.from(text), Buffer.of(0xe5)]))).toBe(expected)
})

test.each(['', 'a'])('decodes %j, which is too short for a mark', (text) => {
  expect(decodeText(Buffer.from(text))).toBe(text)
})
