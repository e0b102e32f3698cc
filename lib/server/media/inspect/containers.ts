// What the reader of tracks does not tell: whether a file is all there, and how long FLAC in Ogg is.
import type { FileHandle } from 'node:fs/promises'
import { CUT_SHORT, REMEDIES, type MediaFacts } from './facts'
import { HEAD_BYTES } from './formats'

export interface OpenFile {
  path: string
  handle: FileHandle
  size: number
}

type ContainerVerdict = Pick<MediaFacts, 'problem' | 'note'>

export async function readAt(
  handle: FileHandle,
  position: number,
  length: number,
): Promise<Buffer> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position)
  return buffer.subarray(0, bytesRead)
}

const CHECKS: Record<string, (file: OpenFile) => Promise<ContainerVerdict>> = {
  'video/mp4': checkBoxes,
  'video/webm': checkSegment,
  'audio/wav': checkRiff,
  'audio/ogg': checkLastPage,
}

export async function checkContainer(file: OpenFile, type: string): Promise<ContainerVerdict> {
  return (await CHECKS[type]?.(file)) ?? {}
}

/** A fragmented film has two boxes for each second or so. */
const MOST_BOXES = 50_000
const NO_INDEX =
  'It has no index, so its export or its copy did not finish. Export or copy it again.'
const LATE_INDEX =
  'Its index is at the end, so it starts a little later. Export it with "fast start" or "web optimised".'

async function checkBoxes({ handle, size }: OpenFile): Promise<ContainerVerdict> {
  const types: string[] = []
  for (let at = 0; at + 8 <= size && types.length < MOST_BOXES;) {
    const header = await readAt(handle, at, 16)
    const type = header.toString('latin1', 4, 8)
    const stated = header.readUInt32BE(0)
    const length = stated === 1 ? Number(header.readBigUInt64BE(8)) : stated || size - at
    // Some phones append data of their own after the last box.
    if (at + length > size && ['moov', 'moof', 'mdat'].includes(type)) return { problem: CUT_SHORT }
    types.push(type)
    at += Math.max(8, length)
  }
  if (!types.includes('moov')) return { problem: NO_INDEX }
  if (!types.includes('mdat')) return { problem: CUT_SHORT }
  return types.indexOf('moov') > types.indexOf('mdat') ? { note: LATE_INDEX } : {}
}

const SEGMENT_ID = Buffer.from('18538067', 'hex')

async function checkSegment({ handle, size }: OpenFile): Promise<ContainerVerdict> {
  const head = await readAt(handle, 0, 256)
  const at = head.indexOf(SEGMENT_ID) + SEGMENT_ID.length
  // The first set bit of a length says how many bytes it has. All ones is a recording of unknown length.
  const width = Math.clz32(head.readUInt8(at)) - 23
  const mask = (1n << BigInt(7 * width)) - 1n
  const length = BigInt(`0x${head.toString('hex', at, at + width)}`) & mask
  return length !== mask && at + width + Number(length) > size ? { problem: CUT_SHORT } : {}
}

/** Recorders that cannot go back to the header write a length about this large. */
const UNKNOWN_RIFF_LENGTH = 0x7fff0000
/** Some writers count the header, or a last byte of padding that they leave out. */
const RIFF_SLACK = 64
/** Integers, floats, A-law, µ-law, and the extensible header that many channels need. */
const PLAIN_WAVES = [1, 3, 6, 7, 0xfffe]

async function checkRiff({ handle, size }: OpenFile): Promise<ContainerVerdict> {
  const head = await readAt(handle, 0, HEAD_BYTES)
  const length = head.readUInt32LE(4)
  const format = head.indexOf('fmt ')
  if (format > 0 && !PLAIN_WAVES.includes(head.readUInt16LE(format + 8))) {
    return { problem: `It is a compressed WAV, which browsers cannot play. ${REMEDIES.sound}` }
  }
  return length < UNKNOWN_RIFF_LENGTH && length > size + RIFF_SLACK ? { problem: CUT_SHORT } : {}
}

const LONGEST_OGG_PAGE = 65_307
const OGG_HEADER_BYTES = 27

async function lastOggPage({ handle, size }: OpenFile): Promise<Buffer> {
  const tail = await readAt(handle, Math.max(0, size - LONGEST_OGG_PAGE), LONGEST_OGG_PAGE)
  return tail.subarray(tail.lastIndexOf('OggS\0'))
}

async function checkLastPage(file: OpenFile): Promise<ContainerVerdict> {
  const page = await lastOggPage(file)
  const segments = page[OGG_HEADER_BYTES - 1] ?? 0
  const table = page.subarray(OGG_HEADER_BYTES, OGG_HEADER_BYTES + segments)
  const length = table.reduce((sum, bytes) => sum + bytes, OGG_HEADER_BYTES + segments)
  return length > page.length ? { problem: CUT_SHORT } : {}
}

/** In bytes from the start of the first packet, and of a page. */
const [FLAC_RATE_AT, OGG_SAMPLE_COUNT_AT] = [27, 6]

/** Nothing for an Ogg with another codec. */
export async function oggFlacSeconds(file: OpenFile): Promise<number | undefined> {
  // The first page has one segment.
  const packet = await readAt(file.handle, OGG_HEADER_BYTES + 1, FLAC_RATE_AT + 3)
  if (!packet.toString('latin1').startsWith('\x7fFLAC')) return undefined
  const rate = packet.readUIntBE(FLAC_RATE_AT, 3) >> 4
  const samples = (await lastOggPage(file)).readBigInt64LE(OGG_SAMPLE_COUNT_AT)
  return rate > 0 ? Number(samples) / rate : 0
}
