import { times } from '@/lib/city/lists'
import { cutShort } from '@/lib/city/read/files'
import { decodeText } from '@/lib/protocol/decode-text'

type Row = Record<string, string | number | null>

const BLOCK = 32
const END_OF_FIELDS = 0x0d
const DELETED = 0x2a

/** A shapefile's table, with `null` for each deleted row. `codePage` is the text of its .cpg. */
export function parseDbf(bytes: Buffer, path: string, codePage?: string): (Row | null)[] {
  if (bytes.length < BLOCK) throw cutShort(path)
  const count = bytes.readUInt32LE(4)
  const [firstAt, rowBytes] = [bytes.readUInt16LE(8), Math.max(1, bytes.readUInt16LE(10))]
  if (firstAt + count * rowBytes > bytes.length) throw cutShort(path)

  const decode = decoderFor(codePage)
  const text = (at: number, length: number): string => {
    const field = bytes.subarray(at, at + length)
    return decode(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field).trim()
  }

  const fields: { name: string; isNumber: boolean; offset: number; length: number }[] = []
  for (
    let at = BLOCK, offset = 1;
    at + BLOCK < firstAt && bytes[at] !== END_OF_FIELDS;
    at += BLOCK
  ) {
    const length = bytes.readUInt8(at + 16)
    fields.push({ name: text(at, 11), isNumber: /[NF]/.test(text(at + 11, 1)), offset, length })
    offset += length
  }

  return times(count, (index) => {
    const at = firstAt + index * rowBytes
    if (bytes[at] === DELETED) return null
    return Object.fromEntries(
      fields.map(({ name, isNumber, offset, length }) => {
        const value = text(at + offset, length)
        const number = Number.parseFloat(value.replace(',', '.'))
        return [name, isNumber ? (Number.isFinite(number) ? number : null) : value || null]
      }),
    )
  })
}

/** A .cpg may say "UTF-8", "1252", "ANSI 1252" or "88591". */
function decoderFor(codePage = ''): (bytes: Uint8Array) => string {
  const label = codePage.replace(/^\D*(125\d)$/, 'windows-$1').replace(/^8859-?/, 'iso-8859-')
  try {
    const decoder = new TextDecoder(label)
    return (bytes) => decoder.decode(bytes)
  } catch {
    return decodeText
  }
}
