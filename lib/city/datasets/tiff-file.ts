import { fromFile, type GeoTIFF, type GeoTIFFImage } from 'geotiff'
import type { GeoKeys } from 'geotiff-geokeys-to-proj4'
import * as z from 'zod'
import { crsOfGeoKeys } from '@/lib/city/read/crs'
import { cutShort, sizeOf } from '@/lib/city/read/files'
import { times } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import { fromPixelMiddle, readGdalNotes, type PixelGrid } from './georeference'
import type { GeoRaster, Tile, Window } from './warp'

const PIXEL_IS_POINT = 2
const MASK = 4
/** None, LZW, JPEG, Deflate twice, PackBits, LERC and Zstandard. */
const COMPRESSIONS = [1, 5, 7, 8, 32_946, 32_773, 34_887, 50_000]
const BY_DIFFERENCE = 2
/** How much is unpacked at a time, and the most that one tile or strip of a file may take. */
const BAND_PIXELS = 8_000_000
const LARGEST_BLOCK_BYTES = 512 * 2 ** 20
const MOST_PIXELS = 1_000_000_000

type Samples = number[] | 'colors'
type FloatTile = Tile & { data: Float32Array }
type Tag = Parameters<GeoTIFFImage['fileDirectory']['hasTag']>[0]
const Numbers = z.preprocess(
  (value) =>
    typeof value === 'object' && value
      ? Array.from(value as ArrayLike<unknown>, Number)
      : [value ?? []].flat(),
  z.array(z.number()),
)

/** A TIFF of any size, of which only the part under the map is ever read. */
export class TiffFile {
  private constructor(
    private readonly path: string,
    private readonly file: GeoTIFF,
    readonly image: GeoTIFFImage,
  ) {}

  static async use<Result>(
    path: string,
    work: (tiff: TiffFile) => Promise<Result>,
  ): Promise<Result> {
    const file = await fromFile(path)
    try {
      const tiff = new TiffFile(path, file, await file.getImage())
      await tiff.checkWhole()
      return await work(tiff)
    } finally {
      await file.close()
    }
  }

  async numbers(tag: Tag, image = this.image): Promise<number[]> {
    const { fileDirectory } = image
    return fileDirectory.hasTag(tag) ? Numbers.parse(await fileDirectory.loadValue(tag)) : []
  }

  async noData(): Promise<number> {
    return Math.fround(this.image.getGDALNoData() ?? (await readGdalNotes(this.path)).noData ?? NaN)
  }

  /** `undefined` for a plain TIFF. */
  async placement(): Promise<Pick<GeoRaster, 'grid' | 'crs'> | undefined> {
    const keys: GeoKeys & { GTRasterTypeGeoKey?: number } = this.image.getGeoKeys() ?? {}
    const grid = await this.grid()
    if (!grid) return undefined
    const isPoint = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT
    return { grid: isPoint ? fromPixelMiddle(grid) : grid, crs: crsOfGeoKeys(keys) }
  }

  /**
   * Reads some bands, or else colours that are stored as something other than red, green and blue.
   * What the file masks out is NaN.
   */
  async read(window: Window, samples: Samples): Promise<FloatTile> {
    await this.checkPacking()
    const image = (await this.coarsestFor(window.step, 0)) ?? this.image
    const tile = await this.readFrom(image, window, samples)
    const mask = await this.coarsestFor(window.step, MASK)
    const [extra = 0] = await this.numbers('ExtraSamples')
    const alpha = mask ? 0 : extra > 0 ? image.getSamplesPerPixel() - 1 : undefined
    if (alpha === undefined || (samples !== 'colors' && !mask && samples.includes(alpha)))
      return tile
    const { data: opacity } = await this.readFrom(mask ?? image, window, [alpha])
    opacity.forEach((value, pixel) => value === 0 && (tile.data[pixel * tile.channels] = NaN))
    return tile
  }

  private async readFrom(
    image: GeoTIFFImage,
    window: Window,
    samples: Samples,
  ): Promise<FloatTile> {
    const scale = image.getWidth() / this.image.getWidth()
    const [width, height] = [
      Math.ceil(window.width / window.step),
      Math.ceil(window.height / window.step),
    ]
    const columns = times(width, (at) =>
      Math.floor((window.left + ((at + 0.5) * window.width) / width) * scale),
    )
    const rows = times(height, (at) =>
      Math.min(
        image.getHeight() - 1,
        Math.floor((window.top + ((at + 0.5) * window.height) / height) * scale),
      ),
    )
    const [left = 0, right = 0] = [columns[0], (columns.at(-1) ?? 0) + 1]
    const blockBytes = image.getTileWidth() * image.getTileHeight() * image.getBytesPerPixel()
    if (
      blockBytes > LARGEST_BLOCK_BYTES ||
      window.width * window.height * scale ** 2 > MOST_PIXELS
    ) {
      throw new UserError(
        `${this.path} is too large. Export it with tiles and overviews, or at a lower resolution.`,
      )
    }

    const channels = samples === 'colors' ? 3 : samples.length
    const data = new Float32Array(width * height * channels)
    const blockRows = image.getTileHeight()
    const bandRows = blockRows * Math.ceil(BAND_PIXELS / (right - left) / blockRows)
    let band = { top: 0, bottom: 0, values: [] as ArrayLike<number> }
    for (const [row, y] of rows.entries()) {
      if (y >= band.bottom) {
        const bottom = Math.min((rows.at(-1) ?? 0) + 1, y - (y % blockRows) + bandRows)
        const part = { window: [left, y, right, bottom], interleave: true as const }
        const values = await (samples === 'colors'
          ? image.readRGB(part)
          : image.readRasters({ ...part, samples }))
        band = { top: y, bottom, values }
      }
      for (const [column, x] of columns.entries()) {
        const from = ((y - band.top) * (right - left) + x - left) * channels
        for (let channel = 0; channel < channels; channel++) {
          data[(row * width + column) * channels + channel] = band.values[from + channel] ?? NaN
        }
      }
    }
    return { width, height, channels, data }
  }

  private async grid(): Promise<PixelGrid | undefined> {
    const [a, b = 0, , c = 0, d = 0, e = 0, , f = 0] = await this.numbers('ModelTransformation')
    if (a !== undefined) return { origin: [c, f], across: [a, d], down: [b, e] }
    const [column = 0, row = 0, , x, y = 0] = await this.numbers('ModelTiepoint')
    const [width, height] = await this.numbers('ModelPixelScale')
    if (x === undefined) return undefined
    if (!width || !height) {
      throw new UserError(
        `${this.path} has only control points. Warp it first, such as with gdalwarp.`,
      )
    }
    return {
      origin: [x - column * width, y + row * height],
      across: [width, 0],
      down: [0, -height],
    }
  }

  private async checkWhole(): Promise<void> {
    const kind = this.image.isTiled ? 'Tile' : 'Strip'
    const [offsets, lengths] = [
      await this.numbers(`${kind}Offsets`),
      await this.numbers(`${kind}ByteCounts`),
    ]
    const size = await sizeOf(this.path)
    if (offsets.some((offset, at) => offset + (lengths[at] ?? 0) > size)) throw cutShort(this.path)
  }

  /** geotiff.js refuses some of these in its own words, and misreads the rest. */
  private async checkPacking(): Promise<void> {
    const [[compression = 1], [predictor]] = [
      await this.numbers('Compression'),
      await this.numbers('Predictor'),
    ]
    const widest = this.image.littleEndian ? 32 : 8
    const isMisread = predictor === BY_DIFFERENCE && this.image.getBitsPerSample() > widest
    if (COMPRESSIONS.includes(compression) && !isMisread) return
    throw new UserError(
      `${this.path} is compressed in a way that Kupol cannot unpack. Export it again with Deflate and no predictor.`,
    )
  }

  /** The smallest of the pictures, or of the masks, that has enough pixels. */
  private async coarsestFor(
    step: number,
    wanted: 0 | typeof MASK,
  ): Promise<GeoTIFFImage | undefined> {
    let best: GeoTIFFImage | undefined
    for (let index = 0; index < (await this.file.getImageCount()); index++) {
      const image = await this.file.getImage(index)
      const [kind = 0] = await this.numbers('NewSubfileType', image)
      const isFineEnough = image.getWidth() * step >= this.image.getWidth()
      const isSmaller = image.getWidth() < (best?.getWidth() ?? Infinity)
      if ((kind & MASK) === wanted && isFineEnough && isSmaller) best = image
    }
    return best
  }
}
