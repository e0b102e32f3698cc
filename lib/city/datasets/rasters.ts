import { basename } from 'node:path'
import { dropInfrared, readColors, sampleOf, whiteOf } from '@/lib/city/read/rasters/colors'
import { readCrsBeside } from '@/lib/city/read/rasters/georeference'
import { IMAGE_FILE } from '@/lib/city/read/rasters/image-file'
import { wrappedTowards } from '@/lib/city/read/rasters/place-rasters'
import {
  clearStandIns,
  type FloatTile,
  type RasterColors,
  type RasterFile,
} from '@/lib/city/read/rasters/raster-file'
import { colorBrush, picksIn, warp, type Brush, type Window } from '@/lib/city/read/rasters/warp'
import { times } from '@/lib/geometry/lists'
import { UserError } from '@/lib/protocol/problem'
import { lookLikeCodes, MOST_CODES, namesLandCover } from './codes'
import { windowOnto, type Placed, type Placing } from './placing'
import { classScale, FEW_CLASSES, numberScale, wantsRamp } from './scales'

/** Draws a raster in its own colours, or one of its bands as a ramp or as classes. */
export async function placeRaster(raster: RasterFile, placing: Placing): Promise<Placed> {
  const { path, options } = placing
  const crs = placing.crs ?? raster.crs ?? (await readCrsBeside(path))
  const window = windowOnto(wrappedTowards(placing.city, { ...raster, crs }, crs), placing)
  const { colors } = raster
  const wantsBand = colors?.isGuess && (options.field ?? options.ramp) !== undefined
  return colors && !wantsBand
    ? placeColors(raster, colors, window, placing)
    : placeBand(raster, window, placing)
}

function bandsOf({ bands }: RasterFile): string[] {
  return times(bands, (at) => `band ${at + 1}`)
}

async function placeColors(
  raster: RasterFile,
  colors: RasterColors,
  window: Window,
  { path, report }: Placing,
): Promise<Placed> {
  const tile = await readColors(raster, colors, window)
  if (colors.isGuess) {
    report.warnings.push(
      `Guessed that the first three bands of ${path} are red, green and blue. To show one band as a ramp, name it with --field.`,
    )
  }
  if (!IMAGE_FILE.test(path) && dropInfrared(tile))
    report.warnings.push(`Guessed that the fourth band of ${path} is infrared, and not opacity.`)
  const picture = warp(window, tile, colorBrush(raster.isBytes ? undefined : whiteOf([tile])))
  return { picture, fields: colors.isGuess ? bandsOf(raster) : [] }
}

async function placeBand(raster: RasterFile, window: Window, placing: Placing): Promise<Placed> {
  const { path, title, options, city, report } = placing
  const bands = bandsOf(raster)
  const band = options.field ? bands.indexOf(`band ${options.field.replace(/^band */i, '')}`) : 0
  if (band < 0)
    throw new UserError(`${path} has no "${options.field}". It has: ${bands.join(', ')}.`)
  const about = bands.length > 1 ? { field: bands[band], fields: bands } : { fields: [] }

  const tile = await raster.readBand(picksIn(window), band)
  const { palette } = raster
  const standIns = palette ? [] : clearStandIns(tile.data, raster.isBytes)
  if (standIns.length > 0) {
    report.warnings.push(
      `Guessed that ${standIns.join(' or ')} in ${path} means that there is no value.`,
    )
  }
  const values = sampleOf(tile.data)
  if (values.length === 0)
    throw new UserError(`${path} covers ${city.title}, but has no values there.`)

  if (palette)
    return {
      picture: warp(
        window,
        tile,
        classBrush((index) => palette[index] ?? [0, 0, 0]),
      ),
      ...about,
    }
  if (holdsClasses(tile, values, placing)) {
    const { colorOf, legend } = classScale(values.map(String), title)
    const rgbOf = (value: number): number[] => [
      ...Buffer.from(colorOf(String(value)).slice(1), 'hex'),
    ]
    return { picture: warp(window, tile, classBrush(rgbOf)), legend, ...about }
  }

  const { ramp, shareOf, legend } = numberScale(values, title, options)
  const picture = warp(window, tile, {
    blends: true,
    paint(value, rgba, at) {
      ramp.write(shareOf(value[0] ?? 0), rgba, at)
      rgba[at + 3] = 255
    },
  })
  return { picture, legend, ...about }
}

function holdsClasses(
  tile: FloatTile,
  values: number[],
  { path, options, report }: Placing,
): boolean {
  if (options.classes) return true
  const distinct = new Set(values)
  if (wantsRamp(options) || distinct.size > MOST_CODES || !values.every(Number.isInteger))
    return false
  if (distinct.size <= FEW_CLASSES) return true
  const areCodes = namesLandCover(basename(path)) || lookLikeCodes(tile, distinct)
  if (areCodes)
    report.warnings.push(
      `Guessed that the values of ${path} are codes for classes. If they are amounts, name a --ramp.`,
    )
  return areCodes
}

function classBrush(rgbOf: (value: number) => number[]): Brush {
  const known = new Map<number, number[]>()
  return {
    blends: false,
    paint(values, rgba, at) {
      const value = values[0] ?? 0
      if (!known.has(value)) known.set(value, [...rgbOf(value), 255])
      rgba.set(known.get(value) ?? [], at)
    },
  }
}
