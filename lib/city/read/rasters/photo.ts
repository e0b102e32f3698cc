// Lays an orthophoto, in any number of tiles, over the map.
import type { RgbaImage } from '@/lib/city/raster/picture'
import { formatAmong } from '@/lib/city/read/recognise'
import type { Scratch } from '@/lib/city/read/scratch'
import { filesAt } from '@/lib/city/read/unpack'
import type { OnProgress } from '@/lib/city/source'
import { at, sortedBy } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import { dropInfrared, readColors, whiteOf } from './colors'
import { GEOTIFF } from './formats'
import { IMAGE_FILE, openImage } from './image-file'
import {
  isOnMap,
  missesMap,
  nameAll,
  needsSystem,
  percent,
  placeRasters,
  type SystemClues,
} from './place-rasters'
import type { FloatTile, RasterFile } from './raster-file'
import { openTiff } from './tiff-file'
import {
  colorBrush,
  picksIn,
  pictureFor,
  pixelsAcross,
  warp,
  windowUnder,
  type Window,
} from './warp'

const OTHER_PHOTOS = /\.(jp2|j2k|ecw|sid|img|vrt)$/i
/** So many times fewer pixels are enough to tell how bright a photo is. */
const SKIM = 16
const WHOLE_SHARE = 0.99

export interface PhotoOrder extends SystemClues {
  scratch: Scratch
  onProgress: OnProgress
}

export async function readPhoto(paths: string[], order: PhotoOrder): Promise<RgbaImage> {
  const { frame, report, onProgress } = order
  const { placed, unplaced } = await placeRasters(await openPhotos(paths, order), order)
  if (unplaced.length > 0) throw needsSystem(unplaced)
  const onMap = placed.flatMap((raster) => {
    const window = isOnMap(raster, raster.crs, frame) && windowUnder(raster, raster.crs, frame)
    return window ? [{ raster, window }] : []
  })
  if (onMap.length === 0) throw new UserError(`--photo: ${missesMap(placed, frame)}`)
  const missed = placed.filter((raster) => !onMap.some((part) => part.raster === raster))
  if (missed.length > 0)
    report.warnings.push(`Skipped ${nameAll(missed)}, for not being on the map.`)

  // The finest is drawn last. All share one white, or the tiles would show.
  const parts = sortedBy(onMap, ({ window }) => Math.round(pixelsAcross(window.pixelAt)))
  const skims: FloatTile[] = []
  for (const { raster, window } of parts.filter(({ raster }) => !raster.isBytes)) {
    skims.push(await colorsOf(raster, { ...window, step: window.step * SKIM }))
  }
  const white = whiteOf(skims)
  const finest = at(parts, -1)
  const picture = pictureFor(finest.window)
  const guessed: RasterFile[] = []
  for (const { raster, window } of parts) {
    onProgress(`Reading ${raster.path}`)
    const tile = await colorsOf(raster, window)
    if (dropInfrared(tile) || raster.colors?.isGuess) guessed.push(raster)
    clearCollar(tile)
    warp(window, tile, colorBrush(raster.isBytes ? undefined : white), picture)
  }

  const name = nameAll(onMap.map(({ raster }) => raster))
  const share = shareCovered(picture)
  if (share === 0) throw new UserError(`--photo: ${name} reaches the map, but is blank there.`)
  const pixelM = frame.widthM / Math.min(picture.width, pixelsAcross(finest.window.pixelAt))
  report.read.push(
    `${name}: a photo of the ground, shown with pixels of ${Number(pixelM.toPrecision(2))} m, in ${finest.raster.crs.name}`,
  )
  if (guessed.length > 0) {
    report.warnings.push(
      `Guessed that the first three bands of ${nameAll(guessed)} are red, green and blue, and that any fourth is infrared.`,
    )
  }
  if (share < WHOLE_SHARE)
    report.warnings.push(`The photo covers only ${percent(share)} of the map.`)
  return picture
}

async function openPhotos(paths: string[], { scratch, report }: PhotoOrder): Promise<RasterFile[]> {
  const files: string[] = []
  for (const path of paths) files.push(...(await filesAt(path, scratch)))
  const photos: RasterFile[] = []
  const skipped: string[] = []
  for (const path of new Set(files)) {
    const isTiff = await formatAmong([GEOTIFF], path, { isNamed: paths.includes(path) })
    if (OTHER_PHOTOS.test(path)) {
      skipped.push(
        `${path} is in a format that Kupol cannot read. Export it as a GeoTIFF, with QGIS or gdal_translate.`,
      )
    } else if (isTiff || IMAGE_FILE.test(path)) {
      const raster = await (isTiff ? openTiff : openImage)(path)
      if (!raster) skipped.push(`${path} does not say where it is. Put its world file beside it.`)
      else if (raster.colors || raster.isBytes) photos.push(raster)
      else
        skipped.push(
          `${path} holds measurements and no photo. If it is an elevation model, give it without --photo.`,
        )
    }
  }
  if (photos.length === 0) {
    throw new UserError(
      `--photo: ${skipped[0] ?? `found no GeoTIFF, and no PNG or JPEG with a world file, in ${paths.join(' or ')}.`}`,
    )
  }
  report.warnings.push(...skipped.map((cause) => `Skipped a photo: ${cause}`))
  return photos
}

/** A photo with one band is black and white, unless it has a palette. */
async function colorsOf(raster: RasterFile, window: Window): Promise<FloatTile> {
  if (raster.colors) return readColors(raster, raster.colors, window)
  const tile = await raster.readBand(picksIn(window))
  const data = new Float32Array(tile.data.length * 3).map((_, index) => {
    const value = tile.data[Math.floor(index / 3)] ?? NaN
    return raster.palette?.[value]?.[index % 3] ?? value
  })
  return { ...tile, channels: 3, data }
}

/** A tile that was turned or clipped is filled out with pure black or white, from its corners on. */
function clearCollar({ width, height, channels, data }: FloatTile): void {
  const isAll = (level: number, first: number): boolean =>
    data[first] === level && data[first + 1] === level && data[first + 2] === level
  const corners = [0, width - 1, (height - 1) * width, height * width - 1]
  for (const level of [0, 255]) {
    if (!corners.some((pixel) => isAll(level, pixel * channels))) continue
    for (let row = 0; row < height; row++) {
      const [start, end] = [row * width * channels, ((row + 1) * width - 1) * channels]
      for (let first = start; first <= end && isAll(level, first); first += channels)
        data[first] = NaN
      for (let first = end; first >= start && isAll(level, first); first -= channels)
        data[first] = NaN
    }
  }
}

function shareCovered({ data }: RgbaImage): number {
  let covered = 0
  for (let alpha = 3; alpha < data.length; alpha += 4) if (data[alpha] !== 0) covered++
  return covered / (data.length / 4)
}
