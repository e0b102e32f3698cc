import { extname } from 'node:path'
import { encodePng } from '@/lib/city/raster/picture'
import { parseCrs } from '@/lib/city/read/crs'
import { cutShort, readPart, sizeOf } from '@/lib/city/read/files'
import { remedyFor } from '@/lib/city/read/formats'
import { readWorldFile } from '@/lib/city/read/rasters/georeference'
import { openTiff } from '@/lib/city/read/rasters/tiff-file'
import { unzip, type Scratch } from '@/lib/city/read/scratch'
import { readGeoJson } from '@/lib/city/read/vector/geojson'
import { readShapefile } from '@/lib/city/read/vector/shapefile'
import { toLonLat } from '@/lib/city/read/vector/to-lon-lat'
import type { Report } from '@/lib/city/source'
import { counted, megabytes } from '@/lib/city/wording'
import { COMPANION_FILE } from '@/lib/protocol/dataset'
import { UserError } from '@/lib/protocol/problem'
import { readPoints } from './csv'
import { checkImage, placeImage, toPng } from './images'
import { paintFeatures } from './paint-features'
import type { Placed, Placing } from './placing'
import { placeRaster } from './rasters'

/** A file to copy as it is, or a PNG to write. */
export type Prepared = Omit<Placed, 'picture'> & { isPlaced: boolean; content: string | Buffer }

const KINDS = {
  image: /\.(png|jpe?g|webp)$/i,
  movie: /\.(mp4|webm)$/i,
  tiff: /\.(geo)?tiff?$/i,
  table: /\.(csv|tsv|txt)$/i,
  shapes: /\.(shp|(geo)?json[ls]?)$/i,
}
const REMEDIES: [RegExp, string][] = [
  [/\.(xlsx?|ods|numbers)$/i, 'Save the sheet as CSV.'],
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
  const path = /\.zip$/i.test(given.path) ? await onlyDataIn(given.path, scratch) : given.path
  const crs = options.crs === undefined ? undefined : parseCrs(options.crs, '--crs')

  const placed = await place({ ...given, path, crs })
  if (placed) {
    const { picture, ...about } = placed
    return { ...about, isPlaced: true, content: await encodePng(picture) }
  }
  await (KINDS.movie.test(path) ? checkMovie : checkImage)(path, report)
  return { isPlaced: false, fields: [], content: KINDS.tiff.test(path) ? await toPng(path) : path }
}

/** Returns `undefined` for a picture or a movie with no coordinates. */
async function place(placing: Placing): Promise<Placed | undefined> {
  const { path, crs, report } = placing
  if (KINDS.movie.test(path)) return undefined
  if (KINDS.tiff.test(path)) {
    const raster = await openTiff(path)
    return raster && placeRaster(raster, placing)
  }
  if (KINDS.image.test(path)) {
    const grid = await readWorldFile(path)
    return grid && placeImage(grid, placing)
  }
  if (KINDS.table.test(path)) {
    const { features, mark } = await readPoints(placing)
    return paintFeatures(features, mark, placing)
  }
  if (KINDS.shapes.test(path)) {
    const raw = await (/\.shp$/i.test(path) ? readShapefile : readGeoJson)(path, report)
    const { features, crs: found } = toLonLat(raw, path, crs, report)
    report.read.push(`${path}: ${counted(features.length, 'feature')}, in ${found.name}`)
    return paintFeatures(features, undefined, placing)
  }
  const remedy = REMEDIES.find(([pattern]) => pattern.test(path))?.[1] ?? remedyFor(path)
  throw new UserError(
    `${path} is not an image, a movie, a GeoTIFF, GeoJSON, a shapefile or CSV. ${remedy}`.trim(),
  )
}

async function onlyDataIn(zip: string, scratch: Scratch): Promise<string> {
  const folder = scratch.pathFor(zip)
  const [only, ...more] = (await unzip(zip, folder)).filter(
    (path) =>
      extname(path).toLowerCase() !== '.txt' &&
      Object.values(KINDS).some((kind) => kind.test(path)),
  )
  if (only && more.length === 0) return only
  const holds = only
    ? `${more.length + 1} datasets. Unpack it and add them one by one`
    : 'no dataset'
  throw new UserError(`${zip} holds ${holds}.`)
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
