// Lists of numbers, packed so that gzip makes them small. A file is one list after another.
//
// A list starts with its length in bytes and its step, as a little-endian uint32 and float32. Each
// value follows as its difference from the one before, counted in steps, as a zigzag varint.

const HEADER_BYTES = 8
const MOST_BYTES_EACH = 5
/** The count of steps that stands for a missing value. */
const MISSING = -(2 ** 29)

/** For metres. It is 4 mm, and a 32-bit float holds its multiples exactly. */
export const FINE_STEP = 1 / 256

/** The value that a packed list gives back. */
export function asPacked(value: number, step = FINE_STEP): number {
  return Math.round(value / step) * step
}

/** Which values of an array to pack or fill: one part of each vector, say. */
interface Interleaving {
  offset: number
  stride: number
}

const ALL: Interleaving = { offset: 0, stride: 1 }

/** What is not finite comes back as NaN. */
export function packNumbers(
  values: ArrayLike<number>,
  step = FINE_STEP,
  { offset, stride } = ALL,
): Uint8Array {
  const bytes = new Uint8Array(HEADER_BYTES + Math.ceil(values.length / stride) * MOST_BYTES_EACH)
  let [end, before] = [HEADER_BYTES, 0]
  for (let index = offset; index < values.length; index += stride) {
    const value = values[index] ?? NaN
    const steps = Number.isFinite(value) ? Math.round(value / step) : MISSING
    let code = (((steps - before) << 1) ^ ((steps - before) >> 31)) >>> 0
    for (; code > 0x7f; code >>>= 7) bytes[end++] = code | 0x80
    bytes[end++] = code
    before = steps
  }
  const header = new DataView(bytes.buffer)
  header.setUint32(0, end, true)
  header.setFloat32(4, step, true)
  return bytes.slice(0, end)
}

/** Cuts a file into its lists. */
export function packedLists(file: Uint8Array): Uint8Array[] {
  const view = new DataView(file.buffer, file.byteOffset, file.length)
  const lists: Uint8Array[] = []
  for (let start = 0; start < file.length;) {
    const end = start + view.getUint32(start, true)
    if (end < start + HEADER_BYTES || end > file.length) throw new RangeError('A list is cut off.')
    lists.push(file.subarray(start, end))
    start = end
  }
  return lists
}

/** Fills `values`, and throws if the list has another length. */
export function unpackNumbers<Values extends Float32Array | Uint32Array>(
  list: Uint8Array,
  values: Values,
  { offset, stride } = ALL,
): Values {
  const step = new DataView(list.buffer, list.byteOffset, list.length).getFloat32(4, true)
  let [at, steps] = [HEADER_BYTES, 0]
  for (let index = offset; index < values.length; index += stride) {
    let code = 0
    for (let shift = 0, byte = 0x80; byte > 0x7f; shift += 7) {
      byte = list[at++] ?? 0
      code |= (byte & 0x7f) << shift
    }
    steps += (code >>> 1) ^ -(code & 1)
    values[index] = steps === MISSING ? NaN : steps * step
  }
  if (at !== list.length) throw new RangeError('The list has another length.')
  return values
}

/** The values of a file that is one grid. */
export function unpackGrid(
  file: Uint8Array,
  { columns, rows }: { columns: number; rows: number },
): Float32Array<ArrayBuffer> {
  if (columns * rows > file.length) throw new RangeError('The grid has another size.')
  return unpackNumbers(file, new Float32Array(columns * rows))
}
