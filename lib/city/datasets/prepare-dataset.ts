import { boxOfFrame } from '@/lib/city/model/map-frame'
import { encodePng } from '@/lib/city/raster/picture'
import { parseCrs } from '@/lib/city/read/crs'
import { cutShort, readPart, sizeOf } from '@/lib/city/read/files'
import { remedyFor } from '@/lib/city/read/left-over'
import { RASTER_FORMATS } from '@/lib/city/read/rasters/formats'
import { IMAGE_FILE, openImage } from '@/lib/city/read/rasters/image-file'
import { formatAmong } from '@/lib/city/read/recognise'
import type { Scratch } from '@/lib/city/read/scratch'
import { readTable } from '@/lib/city/read/tables/read-table'
import { unpacked } from '@/lib/city/read/unpack'
import { VECTOR_FORMATS } from '@/lib/city/read/vector/formats'
import { readVectors, vectorFormatOf } from '@/lib/city/read/vector/read-vectors'
import type { Report } from '@/lib/city/source'
import { megabytes } from '@/lib/city/wording'
import { COMPANION_FILE } from '@/lib/protocol/dataset'
import { UserError } from '@/lib/protocol/problem'
import { checkImage, toPng } from './images'
import { paintFeatures } from './paint-features'
import type { Placed, Placing } from './placing'
import { placeRaster } from './rasters'

/** A file to copy as it is, or a PNG to write. */
export type Prepared = Omit<Placed, 'picture'> & { isPlaced: boolean; content: string | Buffer }

const MOVIE_FILE = /\.(mp4|webm)$/i
const TABLE_FILE = /\.(csv|tsv|txt|xls[xm])$/i
const REMEDIES: [RegExp, string][] = [
  [/\.(xlsb?|ods|numbers)$/i, 'Save the sheet as .xlsx or CSV.'],
  [/\.(mov|avi|mkv|m4v|wmv|gif)$/i, 'Convert it to MP4.'],
  [/\.(heic|bmp|svg|pdf|psd|avif)$/i, 'Export it as PNG.'],
  [COMPANION_FILE, 'Add it together with the file that it describes.'],
]

/** Makes a raster of a user's file. */
export async function prepareDataset(
  given: Omit<Placing, 'crs'>,
  scratch: Scratch,
): Promise<Prepared> {
  const { options, report } = given
  if ((await sizeOf(given.path)) === 0) throw new UserError(`${given.path} is empty.`)
  const path = await onlyDataIn(given.path, scratch)
  const crs = options.crs === undefined ? undefined : parseCrs(options.crs, '--crs')

  const placed = await place({ ...given, path, crs }, scratch)
  if (placed) {
    const { picture, ...about } = placed
    return { ...about, isPlaced: true, content: await encodePng(picture) }
  }
  await (MOVIE_FILE.test(path) ? checkMovie : checkImage)(path, report)
  const isShownAsItIs = MOVIE_FILE.test(path) || IMAGE_FILE.test(path)
  return { isPlaced: false, fields: [], content: isShownAsItIs ? path : await toPng(path) }
}

/** Returns `undefined` for a picture or a movie with no coordinates. */
async function place(placing: Placing, scratch: Scratch): Promise<Placed | undefined> {
  const { path, crs, city, options, report } = placing
  if (MOVIE_FILE.test(path)) return undefined
  const open = IMAGE_FILE.test(path)
    ? openImage
    : (await formatAmong(RASTER_FORMATS, path, { isNamed: true }))?.open
  if (open) {
    const raster = await open(path, scratch)
    return raster && placeRaster(raster, placing)
  }

  const box = boxOfFrame(city)
  const axes = { swap: options.swapAxes, near: city.unplaced ? undefined : box }
  const several = (names: string[] = []): string[] | undefined =>
    names.length > 1 ? names : undefined
  if (TABLE_FILE.test(path)) {
    const { features, mark, sheets } = await readTable({
      path,
      crs,
      layer: options.layer,
      axes,
      report,
    })
    return { ...paintFeatures(features, mark, placing), layers: several(sheets) }
  }
  const format = await vectorFormatOf(path)
  if (format) {
    const layer = options.layer === undefined ? undefined : [options.layer]
    const layers = await readVectors({ path, format }, { crs, layer, axes, box }, report)
    if (layers.length > 1) {
      const names = layers.map(({ name }) => name).join(', ')
      report.warnings.push(
        `Drew all the layers of ${path} together: ${names}. Pick one with --layer.`,
      )
    }
    const features = layers.flatMap((each) => each.features)
    return { ...paintFeatures(features, undefined, placing), layers: several(layers[0]?.siblings) }
  }
  const remedy = REMEDIES.find(([pattern]) => pattern.test(path))?.[1] ?? remedyFor(path)
  const titles = new Set([...RASTER_FORMATS, ...VECTOR_FORMATS].map(({ title }) => title))
  throw new UserError(
    `${path} is not an image, a movie, CSV or .xlsx, nor any of: ${[...titles].join(', ')}. ${remedy}`.trim(),
  )
}

/** A file itself, or the one dataset that it holds if it is an archive. */
async function onlyDataIn(given: string, scratch: Scratch): Promise<string> {
  const files = await unpacked([given], scratch)
  if (files.length === 1 && (files[0] === given || /\.gz$/i.test(given))) return files[0] ?? given
  const found = []
  for (const path of files) {
    const format = await formatAmong([...RASTER_FORMATS, ...VECTOR_FORMATS], path, {
      isNamed: false,
    })
    const isOther = [IMAGE_FILE, MOVIE_FILE, TABLE_FILE].some((kind) => kind.test(path))
    if (format || (isOther && !/\.txt$/i.test(path))) found.push(path)
  }
  const [only, ...more] = found
  if (only && more.length === 0) return only
  const holds = only
    ? `${more.length + 1} datasets. Unpack it and add them one by one`
    : 'no dataset'
  throw new UserError(`${given} holds ${holds}.`)
}

const WEBM = '1a45dfa3'
const WEBM_SEGMENT = '18538067'

/** Checks only the container. Whether a browser has the codec shows when the dome loads it. */
async function checkMovie(path: string, report: Report): Promise<void> {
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
