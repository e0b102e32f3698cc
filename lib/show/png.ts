import { deflateSync } from 'node:zlib'
import { crc32 } from '@/lib/protocol/crc32'

export type Rgba = readonly [red: number, green: number, blue: number, alpha: number]

const SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex')
const BITS = 8
const INDEXED_COLOR = 3

/** A square PNG whose pixels, row by row, are indices into a palette of up to 256 colours. */
export function palettePng(size: number, pixels: Uint8Array, palette: readonly Rgba[]): Buffer {
  // Each row starts with a zero, which says that it is not filtered.
  const rows = Buffer.alloc(size * (size + 1))
  for (let y = 0; y < size; y++) {
    rows.set(pixels.subarray(y * size, (y + 1) * size), y * (size + 1) + 1)
  }
  const format = Buffer.from([BITS, INDEXED_COLOR, 0, 0, 0])
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([uint32(size), uint32(size), format])),
    chunk('PLTE', Buffer.from(palette.flatMap(([red, green, blue]) => [red, green, blue]))),
    chunk('tRNS', Buffer.from(palette.map(([, , , alpha]) => alpha))),
    chunk('IDAT', deflateSync(rows)),
    chunk('IEND', Buffer.alloc(0)),
  ])
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data])
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))])
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeUInt32BE(value)
  return bytes
}
