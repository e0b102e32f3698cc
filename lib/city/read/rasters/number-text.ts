import { createReadStream } from 'node:fs'
import { readPart } from '@/lib/city/read/files'
import { decodeText, utf16Of } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'

const HEAD_BYTES = 16_384
const CHUNK_BYTES = 2 ** 20
const LONGEST_WORD = 4096
const [LINE_FEED, RETURN, SPACE, COMMA, MINUS, POINT, ZERO] = [10, 13, 32, 44, 45, 46, 48]
const NO_VALUE = /^(-?nan|null|n\/?a|\*|-?1\.#\w+|-?inf)$/i

/** The first lines of a text file, each with the line break that ends it. */
export async function firstLines(path: string): Promise<string[]> {
  return decodeText(await readPart(path, 0, HEAD_BYTES))
    .normalize('NFKC')
    .split(/(?<=\n|\r(?!\n))/)
}

export interface NumberReader {
  /** Lines to pass over. */
  headerLines: number
  /** Otherwise commas separate. */
  hasDecimalCommas: boolean
  /** How many words to pass over before the next one that is wanted. `Infinity` ends the reading. */
  skip: number
  /** A word that is no number is NaN, and is also given as text unless it means "missing". */
  onNumber(value: number, line: number, word?: string): void
}

/** Streams the numbers of a text file of any size. It makes no strings, which would take far longer. */
export async function readNumbers(path: string, reader: NumberReader): Promise<void> {
  const isWide = Boolean(utf16Of(await readPart(path, 0, 64)))
  const separates = new Uint8Array(256).fill(1, 0, SPACE + 1)
  for (const code of Buffer.from(reader.hasDecimalCommas ? '";|' : '";|,')) separates[code] = 1
  let line = 1

  /** Returns where the word starts that the bytes end in. */
  function scan(bytes: Buffer): number {
    let start = 0
    for (let at = 0; at < bytes.length; at++) {
      const code = bytes[at] ?? 0
      if (separates[code] === 0) continue
      if (at > start && line > reader.headerLines) {
        if (reader.skip > 0) reader.skip--
        else take(bytes, start, at)
      }
      start = at + 1
      if (code === LINE_FEED) line++
      else if (code === RETURN) {
        if (start === bytes.length) return at
        if (bytes[start] !== LINE_FEED) line++
      }
    }
    return start
  }

  function take(bytes: Buffer, start: number, end: number): void {
    const value = plainNumber(bytes, start, end)
    if (!Number.isNaN(value)) return reader.onNumber(value, line)
    const word = bytes.toString('utf8', start, end).replace('\ufeff', '').normalize('NFKC')
    const other = Number(word.replace(',', '.').replace('−', '-'))
    if (word === '' || word === ',') return
    if (Number.isFinite(other)) reader.onNumber(other, line)
    else reader.onNumber(NaN, line, NO_VALUE.test(word) ? undefined : word)
  }

  let rest: Buffer = Buffer.alloc(0)
  for await (const chunk of createReadStream(path, {
    highWaterMark: CHUNK_BYTES,
  }) as AsyncIterable<Buffer>) {
    // Without its zeros and its mark, UTF-16 of digits is ASCII.
    const bytes = Buffer.concat([
      rest,
      isWide ? chunk.filter((code) => code > 0 && code < 254) : chunk,
    ])
    rest = bytes.subarray(scan(bytes))
    if (reader.skip === Infinity) return
    if (rest.length > LONGEST_WORD) throw new UserError(`Line ${line} of ${path} is not numbers.`)
  }
  scan(Buffer.concat([rest, Buffer.from('\n')]))
}

/** NaN for anything but digits with a sign and a decimal mark. */
function plainNumber(bytes: Buffer, start: number, end: number): number {
  const isNegative = bytes[start] === MINUS
  let digits = 0
  let divisor = 0
  let hasDigits = false
  for (let at = isNegative ? start + 1 : start; at < end; at++) {
    const digit = (bytes[at] ?? 0) - ZERO
    if (digit >= 0 && digit <= 9) {
      digits = digits * 10 + digit
      divisor *= 10
      hasDigits = true
    } else if (divisor === 0 && (bytes[at] === POINT || bytes[at] === COMMA)) divisor = 1
    else return NaN
  }
  return hasDigits ? (isNegative ? -digits : digits) / (divisor || 1) : NaN
}
