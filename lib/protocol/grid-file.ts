/** Values are kept in steps of this, which a 32-bit float holds exactly. For heights it is 4 mm. */
const STEP = 1 / 256
const BYTES_EACH = 4

/** The value that a grid file gives back. */
export function asStored(value: number): number {
  return Math.round(value / STEP) * STEP
}

/**
 * The bytes of a grid file, before gzip: each value's difference from the one before, as a
 * little-endian 32-bit number of steps. The differences are small, so they compress well.
 */
export function encodeGrid(values: Float32Array): Uint8Array {
  const bytes = new DataView(new ArrayBuffer(values.length * BYTES_EACH))
  let before = 0
  for (let index = 0; index < values.length; index++) {
    const steps = Math.round((values[index] ?? 0) / STEP)
    bytes.setInt32(index * BYTES_EACH, steps - before, true)
    before = steps
  }
  return new Uint8Array(bytes.buffer)
}

export function decodeGrid(file: Uint8Array, count: number): Float32Array<ArrayBuffer> {
  if (file.length !== count * BYTES_EACH) throw new RangeError('The grid has another size.')
  const bytes = new DataView(file.buffer, file.byteOffset, file.length)
  const values = new Float32Array(count)
  for (let index = 0, steps = 0; index < count; index++) {
    steps += bytes.getInt32(index * BYTES_EACH, true)
    values[index] = steps * STEP
  }
  return values
}
