import { fromFile, rgb, type GeoTIFF, type GeoTIFFImage } from 'geotiff'
import type { GeoKeys } from 'geotiff-geokeys-to-proj4'
import * as z from 'zod'
import { crsOfGeoKeys, USER_DEFINED } from '@/lib/city/read/crs'
import { cutShort, damaged, sizeOf } from '@/lib/city/read/files'
import { at, runs, times } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import {
  fromPixelMiddle,
  lengthOfUnit,
  readGdalNotes,
  readWorldFile,
  type PixelGrid,
} from './georeference'
import { emptyTile, type FloatTile, type PixelPicks, type RasterFile } from './raster-file'
import { blockBytesOf, BlockDecoder, COMPRESSIONS, isColorJpeg, PHOTOMETRIC } from './tiff-blocks'

const PIXEL_IS_POINT = 2
const MASK = 4
/** The most that one tile or strip may take, and the most that is unpacked for one reading. */
const LARGEST_BLOCK_BYTES = 512 * 2 ** 20
const MOST_PIXELS = 1_000_000_000
const UNIT_CODES: Record<number, string> = { 9001: 'm', 9002: 'ft', 9003: 'ftUS' }
/** EPSG's systems of heights in feet. All its others are in metres. */
const HEIGHTS_IN_FEET = [5702, 5754, 6130, 6131, 6132, 6360, 8050, 8052, 8228]

type Tag = Parameters<GeoTIFFImage['fileDirectory']['hasTag']>[0]
type RasterKeys = GeoKeys &
  Partial<Record<`${'GTRasterType' | 'VerticalUnits' | 'VerticalCSType'}GeoKey`, number>>
const Numbers = z.preprocess(
  (value) =>
    typeof value === 'object' && value
      ? Array.from(value as ArrayLike<unknown>, Number)
      : [value ?? []].flat(),
  z.array(z.number()),
)
const BandNotes = z
  .object({
    SCALE: z.coerce.number().catch(1),
    OFFSET: z.coerce.number().catch(0),
    UNITTYPE: z.string().optional(),
  })
  .catch({ SCALE: 1, OFFSET: 0 })

/** Returns `undefined` for a TIFF that says nothing of where it is. */
export function openTiff(path: string): Promise<RasterFile | undefined> {
  return TiffFile.use(path, async (tiff) => {
    await tiff.checkWhole()
    const { image } = tiff
    const keys: RasterKeys = image.getGeoKeys() ?? {}
    const own = await tiff.grid()
    const isPoint = keys.GTRasterTypeGeoKey === PIXEL_IS_POINT
    const grid = own && isPoint ? fromPixelMiddle(own) : (own ?? (await readWorldFile(path)))
    if (!grid) return undefined

    const bands = image.getSamplesPerPixel()
    const [kind = PHOTOMETRIC.grey] = await tiff.numbers('PhotometricInterpretation')
    const isBytes = image.getBitsPerSample() <= 8
    const saysColors = kind >= PHOTOMETRIC.rgb && kind !== PHOTOMETRIC.palette
    const isWhole = image.getSampleFormat() === 1 && image.getBitsPerSample() <= 16
    const isPicture = saysColors || (isWhole && (bands === 3 || bands === 4))
    const map = await tiff.numbers('ColorMap')
    const classes = map.length / 3
    const unit =
      UNIT_CODES[keys.VerticalUnitsGeoKey ?? 0] ??
      BandNotes.parse(await image.getGDALMetadata(0)).UNITTYPE ??
      unitOfHeights(keys.VerticalCSTypeGeoKey)
    return {
      path,
      width: image.getWidth(),
      height: image.getHeight(),
      grid,
      crs: crsOfGeoKeys(keys),
      bands,
      isBytes,
      isQuickToSkim: (await tiff.file.getImageCount()) > 2,
      unitM: lengthOfUnit(unit),
      palette:
        classes > 0
          ? times(classes, (index) => times(3, (part) => at(map, part * classes + index) / 257))
          : undefined,
      colors: isPicture
        ? {
            isGuess: !saysColors,
            read: (picks) => TiffFile.use(path, (again) => again.readColors(picks, kind)),
          }
        : undefined,
      readBand: (picks, band = 0) => TiffFile.use(path, (again) => again.readBand(picks, band)),
    }
  })
}

/** It is open only while it is read, since there can be thousands. */
class TiffFile {
  private constructor(
    private readonly path: string,
    readonly file: GeoTIFF,
    readonly image: GeoTIFFImage,
  ) {}

  static async use<Result>(
    path: string,
    work: (tiff: TiffFile) => Promise<Result>,
  ): Promise<Result> {
    let file: GeoTIFF | undefined
    try {
      file = await fromFile(path)
      return await work(new TiffFile(path, file, await file.getImage()))
    } catch (error) {
      return damaged(path, 'as a TIFF')(error)
    } finally {
      await file?.close()
    }
  }

  async numbers(tag: Tag, image = this.image): Promise<number[]> {
    const { fileDirectory } = image
    return fileDirectory.hasTag(tag) ? Numbers.parse(await fileDirectory.loadValue(tag)) : []
  }

  async readBand(picks: PixelPicks, band: number): Promise<FloatTile> {
    const tile = await this.read(picks, [band])
    const { SCALE, OFFSET } = BandNotes.parse(await this.image.getGDALMetadata(band))
    if (SCALE === 1 && OFFSET === 0) return tile
    return { ...tile, data: tile.data.map((value) => value * SCALE + OFFSET) }
  }

  async readColors(picks: PixelPicks, kind: number): Promise<FloatTile> {
    const convert = isColorJpeg(this.image)
      ? undefined
      : {
          [PHOTOMETRIC.cmyk]: rgb.fromCMYK,
          [PHOTOMETRIC.yCbCr]: rgb.fromYCbCr,
          [PHOTOMETRIC.lab]: rgb.fromCIELab,
        }[kind]
    const hasFourth = kind === PHOTOMETRIC.cmyk || (!convert && (await this.alphaBand()) === 3)
    const tile = await this.read(picks, hasFourth ? [0, 1, 2, 3] : [0, 1, 2])
    if (!convert) return tile
    const data = Float32Array.from(
      convert(Object.assign(tile.data, { width: tile.width, height: tile.height })),
      (value, index) => (Number.isNaN(tile.data[(index / 3) * tile.channels] ?? 0) ? NaN : value),
    )
    return { ...tile, channels: 3, data }
  }

  async grid(): Promise<PixelGrid | undefined> {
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

  async checkWhole(): Promise<void> {
    const kind = this.image.isTiled ? 'Tile' : 'Strip'
    const [offsets, lengths] = [
      await this.numbers(`${kind}Offsets`),
      await this.numbers(`${kind}ByteCounts`),
    ]
    const size = await sizeOf(this.path)
    if (offsets.some((offset, at) => offset + (lengths[at] ?? 0) > size)) throw cutShort(this.path)
  }

  /** A pixel is missing if it is masked out, or if all its bands have the value for that. */
  private async read(picks: PixelPicks, bands: number[]): Promise<FloatTile> {
    const image = (await this.coarsestFor(picks, 0)) ?? this.image
    const tile = await this.readFrom(image, picks, bands)
    const { data, channels } = tile
    const noData = this.image.getGDALNoData() ?? (await readGdalNotes(this.path)).noData
    const [missing, last] = [Math.fround(noData ?? NaN), Math.min(channels, 3) - 1]
    for (let first = 0; first < data.length; first += channels) {
      if (data[first] !== missing || data[first + last] !== missing) continue
      if (data[first + (last >> 1)] === missing) data[first] = NaN
    }

    const mask = await this.coarsestFor(picks, MASK)
    const alpha = mask ? 0 : await this.alphaBand()
    if (alpha === undefined || (!mask && bands.includes(alpha))) return tile
    const { data: opacity } = await this.readFrom(mask ?? image, picks, [alpha])
    opacity.forEach((value, pixel) => value === 0 && (data[pixel * channels] = NaN))
    return tile
  }

  private async alphaBand(): Promise<number | undefined> {
    const extras = await this.numbers('ExtraSamples')
    const index = extras.findIndex((kind) => kind > 0)
    return index < 0 ? undefined : this.image.getSamplesPerPixel() - extras.length + index
  }

  /** Unpacks one block at a time, and only those that hold a wanted pixel. */
  private async readFrom(
    image: GeoTIFFImage,
    picks: PixelPicks,
    bands: number[],
  ): Promise<FloatTile> {
    const [blockWidth, blockHeight] = [image.getTileWidth(), image.getTileHeight()]
    const across = byBlock(picks.columns, this.image.getWidth(), image.getWidth(), blockWidth)
    const down = byBlock(picks.rows, this.image.getHeight(), image.getHeight(), blockHeight)
    await this.checkReadable(image, across.length * down.length)

    const decoder = await BlockDecoder.of(image)
    const tile = emptyTile(picks, bands.length)
    const { data, width, channels } = tile
    const isPlanar = image.planarConfiguration === 2
    const sampleBytes = image.getSampleByteSize(0)
    const pixelBytes = isPlanar ? sampleBytes : image.getBytesPerPixel()
    const readValue = image.getReaderForSample(0)
    for (const rows of down) {
      for (const columns of across) {
        let view: DataView | undefined
        for (const [channel, band] of bands.entries()) {
          if (!view || isPlanar) {
            const block = await image.getTileOrStrip(columns.block, rows.block, band, decoder)
            view = new DataView(block.data)
          }
          for (const [row, y] of rows.within.entries()) {
            const start = y * blockWidth * pixelBytes + (isPlanar ? 0 : band * sampleBytes)
            let to = ((rows.first + row) * width + columns.first) * channels + channel
            for (const x of columns.within) {
              data[to] = readValue.call(view, start + x * pixelBytes, true)
              to += channels
            }
          }
        }
      }
    }
    return tile
  }

  private async checkReadable(image: GeoTIFFImage, blocks: number): Promise<void> {
    const [compression = 1] = await this.numbers('Compression', image)
    if (!COMPRESSIONS.includes(compression)) {
      throw new UserError(
        `${this.path} is compressed in a way that Kupol cannot unpack. Export it again with Deflate.`,
      )
    }
    const pixels = blocks * image.getTileWidth() * image.getTileHeight()
    if (blockBytesOf(image) > LARGEST_BLOCK_BYTES || pixels > MOST_PIXELS) {
      throw new UserError(
        `${this.path} is too large. Export it with tiles and overviews, or at a lower resolution.`,
      )
    }
  }

  /** The smallest of the pictures, or of the masks, that has enough pixels. */
  private async coarsestFor(
    { columns }: PixelPicks,
    wanted: 0 | typeof MASK,
  ): Promise<GeoTIFFImage | undefined> {
    const step = (at(columns, -1) - at(columns, 0)) / (columns.length - 1) || 1
    let best: GeoTIFFImage | undefined
    for (let index = 0; index < (await this.file.getImageCount()); index++) {
      const image = await this.file.getImage(index)
      const [kind = 0] = await this.numbers('NewSubfileType', image)
      const isFineEnough = (image.getWidth() + 0.5) * step >= this.image.getWidth()
      const isSmaller = image.getWidth() < (best?.getWidth() ?? Infinity)
      if ((kind & MASK) === wanted && isFineEnough && isSmaller) best = image
    }
    return best
  }
}

/** Sorts wanted columns, or rows, by their block in a picture that may be a smaller copy. */
function byBlock(
  wanted: number[],
  fullSize: number,
  size: number,
  blockSize: number,
): { block: number; first: number; within: number[] }[] {
  const pixels = wanted.map((pixel, index) => {
    const scaled = Math.floor(((pixel + 0.5) * size) / fullSize)
    return { index, block: Math.floor(scaled / blockSize), within: scaled % blockSize }
  })
  return runs(pixels, (a, b) => a.block === b.block).map((run) => ({
    block: at(run, 0).block,
    first: at(run, 0).index,
    within: run.map(({ within }) => within),
  }))
}

function unitOfHeights(system = 0): string | undefined {
  if (HEIGHTS_IN_FEET.includes(system)) return 'ft'
  return system > 0 && system !== USER_DEFINED ? 'm' : undefined
}
