import { extname } from 'node:path'
import { encodePng } from '@/lib/city/raster/picture'
import { parseCrs } from '@/lib/city/read/crs'
import { sizeOf } from '@/lib/city/read/files'
import { remedyFor } from '@/lib/city/read/formats'
import type { Scratch } from '@/lib/city/read/scratch'
import { readGeoJson } from '@/lib/city/read/vector/geojson'
import { readShapefile } from '@/lib/city/read/vector/shapefile'
import { toLonLat } from '@/lib/city/read/vector/to-lon-lat'
import { unzip } from '@/lib/city/read/zip'
import { counted } from '@/lib/city/wording'
import { COMPANION_FILE } from '@/lib/protocol/dataset'
import { UserError } from '@/lib/protocol/problem'
import { readPoints } from './csv'
import { readWorldFile } from './georeference'
import { placeTiff } from './geotiff'
import { checkImage, placeImage, toPng } from './images'
import { checkMovie } from './movies'
import { paintFeatures } from './paint-features'
import type { Placed, Placing } from './placing'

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
  if (KINDS.tiff.test(path)) return placeTiff(placing)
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
