import { cutShort, readPart, sizeOf } from '@/lib/city/read/files'
import type { Report } from '@/lib/city/source'
import { megabytes } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'

const WEBM = '1a45dfa3'
const WEBM_SEGMENT = '18538067'

/** Checks only the container. Whether a browser has the codec shows when the dome loads it. */
export async function checkMovie(path: string, report: Report): Promise<void> {
  const [size, start] = [await sizeOf(path), await readPart(path, 0, 256)]
  const isMp4 = start.toString('latin1', 4, 8) === 'ftyp'
  if (!isMp4 && start.toString('hex', 0, 4) !== WEBM)
    throw new UserError(`${path} is not an MP4 or WebM movie.`)
  if (isMp4 ? !(await isWholeMp4(path, size)) : webmLength(start) > size) throw cutShort(path)
  report.read.push(`${path}: a movie of ${megabytes(size)}, to cover the whole map`)
}

/** An MP4 is a row of boxes that each start with their length and type. */
async function isWholeMp4(path: string, size: number): Promise<boolean> {
  let hasIndex = false
  let at = 0
  while (at + 8 <= size) {
    const box = Buffer.concat([await readPart(path, at, 16)], 16)
    const short = box.readUInt32BE()
    const length = short === 1 ? Number(box.readBigUInt64BE(8)) : short || size - at
    if (length < 8) return false
    hasIndex ||= box.toString('latin1', 4, 8) === 'moov'
    at += length
  }
  return hasIndex && at <= size
}

/** A recording that was streamed does not state its length, which gives 0. */
function webmLength(start: Buffer): number {
  const at = start.indexOf(WEBM_SEGMENT, 'hex') + 4
  const first = start[at] ?? 0
  // The zeros before the first set bit count the further bytes of the number.
  const further = Math.clz32(first) - 24
  const bytes = [first & (0x7f >> further), ...start.subarray(at + 1, at + 1 + further)]
  const length = bytes.reduce((total, byte) => total * 256 + byte)
  return at < 4 || length >= 2 ** (7 * (further + 1)) - 1 ? 0 : at + 1 + further + length
}
