// Unpacks a TIFF's tiles and strips. geotiff.js finds them, but is slow at the usual compressions and
// misreads big-endian files that have a predictor.
import { inflateSync } from 'node:zlib'
import { BaseDecoder, getDecoder, type GeoTIFFImage } from 'geotiff'
import { sharp } from '@/lib/city/raster/sharp'

const COMPRESSION = { none: 1, lzw: 5, jpeg: 7, deflate: 8, oldDeflate: 32_946, webp: 50_001 }
/** PackBits, LERC and Zstandard are left to geotiff.js. */
export const COMPRESSIONS = [...Object.values(COMPRESSION), 32_773, 34_887, 50_000]
export const PHOTOMETRIC = {
  whiteIsZero: 0,
  grey: 1,
  rgb: 2,
  palette: 3,
  cmyk: 5,
  yCbCr: 6,
  lab: 8,
}
const PREDICTOR = { none: 1, difference: 2, float: 3 }
/** Some programs fill out a strip that is taller than the picture. */
const PADDING_BYTES = 2 ** 24

type Unpack = (packed: ArrayBufferLike) => ArrayBufferLike | Promise<ArrayBufferLike>
type DecoderSettings = BaseDecoder['parameters']

/** Gives blocks whose numbers are little-endian, and whose JPEG colours are red, green and blue. */
export class BlockDecoder extends BaseDecoder {
  private constructor(
    settings: DecoderSettings,
    private readonly unpack: Unpack,
    private readonly image: GeoTIFFImage,
  ) {
    super(settings)
  }

  static async of(image: GeoTIFFImage): Promise<BlockDecoder> {
    const { fileDirectory: tags, planarConfiguration } = image
    const settings = {
      tileWidth: image.getTileWidth(),
      tileHeight: image.getTileHeight(),
      planarConfiguration,
      bitsPerSample: (await tags.loadValue('BitsPerSample')) ?? [1],
      predictor: (await tags.loadValue('Predictor')) ?? PREDICTOR.none,
      JPEGTables: await tags.loadValue('JPEGTables'),
      LercParameters: (await tags.loadValue('LercParameters')) as unknown,
    }
    return new BlockDecoder(settings, await unpackerFor(image, settings), image)
  }

  override decodeBlock(packed: ArrayBufferLike): ReturnType<Unpack> {
    return this.unpack(packed)
  }

  override async decode(packed: ArrayBufferLike): Promise<ArrayBufferLike> {
    const { image, parameters } = this
    const block = await this.unpack(packed)
    const bits = image.getBitsPerSample()
    const stride = image.planarConfiguration === 1 ? image.getSamplesPerPixel() : 1
    const rowLength = parameters.tileWidth * stride
    if (parameters.predictor === PREDICTOR.float) {
      addUpRows(block, 8, (rowLength * bits) / 8, stride)
      const floats = joinBytes(new Uint8Array(block), bits / 8, rowLength)
      return image.littleEndian ? floats : inLikelierOrder(floats, bits)
    }
    if (!image.littleEndian && (bits === 16 || bits === 32 || bits === 64)) {
      Buffer.from(block)[`swap${bits}`]()
    }
    if (parameters.predictor === PREDICTOR.difference) addUpRows(block, bits, rowLength, stride)
    return block
  }
}

/** Whether a file's luma and chroma come out of `BlockDecoder` as red, green and blue. */
export function isColorJpeg({ fileDirectory: tags }: GeoTIFFImage): boolean {
  return (
    tags.getValue('Compression') === COMPRESSION.jpeg &&
    tags.getValue('PhotometricInterpretation') === PHOTOMETRIC.yCbCr
  )
}

export function blockBytesOf(image: GeoTIFFImage): number {
  return image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel()
}

async function unpackerFor(
  image: GeoTIFFImage,
  settings: DecoderSettings & { JPEGTables?: ArrayLike<number> },
): Promise<Unpack> {
  const compression = image.fileDirectory.getValue('Compression') ?? COMPRESSION.none
  const size = blockBytesOf(image)
  const own = (bytes: Uint8Array): ArrayBufferLike => new Uint8Array(bytes).buffer
  if (compression === COMPRESSION.lzw) return (packed) => unpackLzw(new Uint8Array(packed), size)
  if (compression === COMPRESSION.deflate || compression === COMPRESSION.oldDeflate) {
    return (packed) =>
      own(inflateSync(new Uint8Array(packed), { maxOutputLength: size + PADDING_BYTES }))
  }
  if (compression === COMPRESSION.webp || isColorJpeg(image)) {
    // The tables that all blocks share are a JPEG of their own, with an end and a start to drop.
    const tables = Buffer.from(Uint8Array.from(settings.JPEGTables ?? [])).subarray(0, -2)
    return async (packed) => {
      const whole = Buffer.concat([tables, Buffer.from(packed, tables.length > 0 ? 2 : 0)])
      const picture = sharp(whole, { limitInputPixels: size })
      const shaped = image.getSamplesPerPixel() > 3 ? picture.ensureAlpha() : picture.removeAlpha()
      return own(await shaped.raw().toBuffer())
    }
  }
  const decoder = await getDecoder(compression, settings)
  return (packed) => decoder.decodeBlock(packed)
}

/** A row of predicted floats has all their highest bytes first, whatever the file's byte order is. */
function joinBytes(planes: Uint8Array, size: number, rowLength: number): ArrayBufferLike {
  const bytes = new Uint8Array(planes.length)
  for (let start = 0, from = 0; start < bytes.length; start += rowLength * size) {
    for (let weight = size - 1; weight >= 0; weight--) {
      const end = start + rowLength * size
      for (let to = start + weight; to < end; to += size) bytes[to] = planes[from++] ?? 0
    }
  }
  return bytes.buffer
}

/** libtiff 4.5 writes a big-endian file's predicted floats backwards, which shows as absurd values. */
function inLikelierOrder(block: ArrayBufferLike, bits: number): ArrayBufferLike {
  if (bits !== 32 && bits !== 64) return block
  const reversed = block.slice(0)
  Buffer.from(reversed)[`swap${bits}`]()
  const isAbsurd = (value: number): boolean =>
    value !== 0 && !(Math.abs(Math.log10(Math.abs(value))) < 12)
  const absurdIn = (bytes: ArrayBufferLike): number =>
    (bits === 32 ? new Float32Array(bytes) : new Float64Array(bytes)).filter(isAbsurd).length
  return absurdIn(reversed) < absurdIn(block) ? reversed : block
}

/** Each value is stored as its difference from the one to its left. */
function addUpRows(block: ArrayBufferLike, bits: number, rowLength: number, stride: number): void {
  if (bits === 64) {
    const wide = new BigUint64Array(block)
    for (let at = 0; at < wide.length; at++) {
      if (at % rowLength >= stride) wide[at] = (wide[at] ?? 0n) + (wide[at - stride] ?? 0n)
    }
    return
  }
  const values =
    bits === 32
      ? new Uint32Array(block)
      : bits === 16
        ? new Uint16Array(block)
        : new Uint8Array(block)
  for (let start = 0; start < values.length; start += rowLength) {
    for (let at = start + stride; at < start + rowLength; at++) {
      values[at] = (values[at] ?? 0) + (values[at - stride] ?? 0)
    }
  }
}

const LZW = { clear: 256, end: 257, firstFree: 258, codes: 4096 }

/** Each code stands for a run of what is already unpacked, so the table holds only where that is. */
function unpackLzw(packed: Uint8Array, size: number): ArrayBufferLike {
  const bytes = new Uint8Array(size)
  const starts = new Int32Array(LZW.codes + 1)
  let [free, written, bit] = [LZW.firstFree, 0, 0]
  while (written < size) {
    const width = Math.min(12, 32 - Math.clz32(free))
    if (bit + width > packed.length * 8) break
    const at = bit >>> 3
    const three = ((packed[at] ?? 0) << 16) | ((packed[at + 1] ?? 0) << 8) | (packed[at + 2] ?? 0)
    const code = (three >> (24 - width - (bit & 7))) & ((1 << width) - 1)
    bit += width
    if (code === LZW.end) break
    if (code === LZW.clear) {
      free = LZW.firstFree
      continue
    }
    if (code >= free) throw new Error('its LZW data is damaged')
    // A code's run is what one earlier code gave, and the first byte of the next.
    if (free <= LZW.codes) starts[free++] = written
    if (code < LZW.clear) bytes[written++] = code
    else {
      const last = starts[code + 1] ?? 0
      for (let from = starts[code] ?? 0; from <= last; from++) bytes[written++] = bytes[from] ?? 0
    }
  }
  return written < size ? bytes.buffer.slice(0, written) : bytes.buffer
}
