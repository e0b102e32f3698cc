// `site.bin`: the outlines and ways that a plan is laid out among. They are plain arrays, so that the
// server's thread and the dome can open even a large city's without parsing it.
import { UserError } from '@/lib/protocol/problem'

/** What covers a cell of the ground. A way on a bridge counts as a way. */
export const COVER = { open: 0, water: 1, way: 2, building: 3 } as const

/** The bits of a segment's uses. */
export const WAY_USE = { walking: 1, driving: 2, rails: 4 } as const

export const BUILDING_FIELDS = 4
export const SEGMENT_FIELDS = 6

export interface SiteArrays {
  /** The map's width and height in metres, and the columns of `cover`. */
  frame: Float32Array
  /** For each building: x and z of its middle, its height, and where its rings end. */
  buildings: Float32Array
  /** For each ring, where its points end. */
  rings: Uint32Array
  /** x and z. */
  points: Float32Array
  /** For each straight piece of a way: x and z of both ends, its width and its uses. */
  segments: Float32Array
  /** Row by row from the north-west. */
  cover: Uint8Array
}

/** The file is the lengths of these as 32-bit numbers, and then each in turn, all little-endian. */
const ORDER = ['frame', 'buildings', 'rings', 'points', 'segments', 'cover'] as const

export function encodeSite(site: SiteArrays): Uint8Array {
  const arrays = ORDER.map((name) => site[name])
  const parts = [Uint32Array.from(arrays, ({ length }) => length), ...arrays]
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0))
  let at = 0
  for (const { buffer, byteOffset, byteLength } of parts) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at)
    at += byteLength
  }
  return bytes
}

export function decodeSite(bytes: Uint8Array): SiteArrays {
  // A copy starts at the start of its buffer, as views of wider numbers need.
  const { buffer } = new Uint8Array(bytes)
  const damaged = new UserError("The city's site file is damaged. Import the city again.")
  let at = ORDER.length * 4
  if (buffer.byteLength < at) throw damaged
  const lengths = [...new Uint32Array(buffer, 0, ORDER.length)]

  function next<View>(Kind: {
    new (buffer: ArrayBuffer, at: number, length: number): View
    BYTES_PER_ELEMENT: number
  }): View {
    const [start, length] = [at, lengths.shift() ?? 0]
    at += length * Kind.BYTES_PER_ELEMENT
    if (at > buffer.byteLength) throw damaged
    return new Kind(buffer, start, length)
  }
  return {
    frame: next(Float32Array),
    buildings: next(Float32Array),
    rings: next(Uint32Array),
    points: next(Float32Array),
    segments: next(Float32Array),
    cover: next(Uint8Array),
  }
}
