// Blend and black-level masks. Each is decoded whole, which proves it sound.
import { createRequire } from 'node:module'
import type Sharp from 'sharp'
import { clamp } from '@/lib/geometry/numbers'
import { crc32 } from '@/lib/protocol/crc32'
import { errorMessage } from '@/lib/protocol/problem'
import { quote, refuseByte, type CalibrationFile } from './source-file'

/** The CommonJS build, because the ES one has syntax that Node 20.9 cannot read. */
const sharp = createRequire(import.meta.url)('sharp') as typeof Sharp

const LONGEST_SIDE = 16_384
const MOST_PIXELS = 8192 ** 2
/** Enough to tell what a projector lights. */
const LEVELS_SIDE = 1024
const PNG = '\x89PNG\r\n\x1a\n'
const JPEG = '\xff\xd8\xff'

export interface ProjectorMask {
  /** The file as it is. Its values count as they are stored, whatever colour profile it names. */
  bytes: Buffer
  type: 'image/png' | 'image/jpeg'
  width: number
  height: number
  /** The brightest channel, from 0 to 1, at shares of the mask from its bottom left. */
  levelAt(u: number, v: number): number
}

export async function readMask(file: CalibrationFile): Promise<ProjectorMask> {
  const { bytes } = file
  const head = bytes.toString('latin1', 0, PNG.length)
  if (head === PNG) checkChunks(file)
  else if (!head.startsWith(JPEG)) refuseByte(file, 0, 'a mask must be a PNG or a JPEG picture')

  const undecodable = (error: unknown): never =>
    refuseByte(file, 0, `the picture cannot be decoded: ${quote(errorMessage(error))}`)
  const picture = sharp(bytes, { ignoreIcc: true, limitInputPixels: false, failOn: 'error' })
  const { width, height } = await picture.metadata().catch(undecodable)
  if (Math.max(width, height) > LONGEST_SIDE || width * height > MOST_PIXELS) {
    refuseByte(file, 0, `${width} × ${height} pixels are too many for a mask`)
  }
  const pixels = await picture
    .removeAlpha()
    .toColourspace('srgb')
    .raw()
    .toBuffer()
    .catch(undecodable)
  const type = head === PNG ? 'image/png' : 'image/jpeg'
  return { bytes, type, width, height, levelAt: levelsOf(pixels, width, height) }
}

/** The decoder would notice most damage too, but cannot say where it is. */
function checkChunks(file: CalibrationFile): void {
  const { bytes } = file
  // Each has a length, a name, its data and a checksum.
  for (let start = PNG.length; start + 12 <= bytes.length;) {
    const end = start + 8 + bytes.readUInt32BE(start)
    if (end + 4 > bytes.length) break
    const name = bytes.toString('latin1', start + 4, start + 8)
    const isRemark = /^[a-z]/.test(name)
    if (!isRemark && crc32(bytes.subarray(start + 4, end)) !== bytes.readUInt32BE(end)) {
      refuseByte(file, start, 'this part of the picture is damaged')
    }
    if (name === 'IEND') return
    start = end + 4
  }
  refuseByte(file, bytes.length, 'the picture is cut short')
}

function levelsOf(rgb: Buffer, width: number, height: number): ProjectorMask['levelAt'] {
  const [columns, rows] = [Math.min(width, LEVELS_SIDE), Math.min(height, LEVELS_SIDE)]
  const cell = (share: number, count: number): number =>
    clamp(Math.floor(share * count), 0, count - 1)
  const levels = new Uint8Array(columns * rows)
  for (let row = 0; row < rows; row++) {
    const first = cell((row + 0.5) / rows, height) * width
    for (let column = 0; column < columns; column++) {
      const at = 3 * (first + cell((column + 0.5) / columns, width))
      levels[row * columns + column] = Math.max(rgb[at] ?? 0, rgb[at + 1] ?? 0, rgb[at + 2] ?? 0)
    }
  }
  return (u, v) => (levels[cell(1 - v, rows) * columns + cell(u, columns)] ?? 0) / 255
}
