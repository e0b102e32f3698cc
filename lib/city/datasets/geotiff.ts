import { damaged } from '@/lib/city/read/files'
import { times } from '@/lib/geometry/lists'
import { quantile } from '@/lib/geometry/numbers'
import { UserError } from '@/lib/protocol/problem'
import { readCrsBeside, readWorldFile } from './georeference'
import type { Placed, Placing } from './placing'
import { classScale, MOST_CLASSES, numberScale } from './scales'
import { TiffFile } from './tiff-file'
import { colorBrush, warp, windowOnto, type Brush, type Window } from './warp'

const PHOTOMETRIC = { rgb: 2, palette: 3 }
const MOST_SAMPLED = 200_000
/** Programs that state no value for "missing" use the ends of the range of floats. */
const ABSURD = 1e30

/** Returns `undefined` for a TIFF that says nothing of where it is. */
export function placeTiff(placing: Placing): Promise<Placed | undefined> {
  const { path } = placing
  return TiffFile.use(path, async (tiff) => {
    const own = await tiff.placement()
    const grid = own?.grid ?? (await readWorldFile(path))
    if (!grid) return undefined
    const crs = placing.crs ?? own?.crs ?? (await readCrsBeside(path))
    const { image } = tiff
    const window = windowOnto(
      { width: image.getWidth(), height: image.getHeight(), grid, crs },
      placing,
    )

    const [kind = 1] = await tiff.numbers('PhotometricInterpretation')
    const isPicture = kind >= PHOTOMETRIC.rgb && kind !== PHOTOMETRIC.palette
    return isPicture ? placeColors(tiff, window, kind) : placeBand(tiff, window, placing)
  }).catch(damaged(path, 'as a TIFF'))
}

async function placeColors(tiff: TiffFile, window: Window, kind: number): Promise<Placed> {
  const { image } = tiff
  const [extra = 0] = await tiff.numbers('ExtraSamples')
  const bands = extra > 0 ? [0, 1, 2, 3] : [0, 1, 2]
  const tile = await tiff.read(window, kind === PHOTOMETRIC.rgb ? bands : 'colors')

  const { data, channels } = tile
  const missing = await tiff.noData()
  for (let at = 0; at < data.length; at += channels) {
    if (data[at] === missing && data[at + 1] === missing && data[at + 2] === missing) data[at] = NaN
  }
  // Satellites use only a small part of their sixteen bits.
  const colors = (): number[] => sampleOf(data.filter((_, at) => at % channels < 3))
  const white = image.getBitsPerSample() > 8 ? quantile(colors(), 0.99) : undefined
  return { picture: warp(window, tile, colorBrush(white)), fields: [] }
}

async function placeBand(tiff: TiffFile, window: Window, placing: Placing): Promise<Placed> {
  const { path, title, options, city } = placing
  const { image } = tiff
  const bands = times(image.getSamplesPerPixel(), (at) => `band ${at + 1}`)
  const band = options.field ? bands.indexOf(`band ${options.field.replace(/^band */i, '')}`) : 0
  if (band < 0)
    throw new UserError(`${path} has no "${options.field}". It has: ${bands.join(', ')}.`)
  const about = bands.length > 1 ? { field: bands[band], fields: bands } : { fields: [] }

  const tile = await tiff.read(window, [band])
  const missing = await tiff.noData()
  const { SCALE: scale = 1, OFFSET: offset = 0 } = (await image.getGDALMetadata(band)) ?? {}
  tile.data.forEach((value, at) => {
    const isMissing = value === missing || Math.abs(value) > ABSURD
    tile.data[at] = isMissing ? NaN : value * Number(scale) + Number(offset)
  })
  const values = sampleOf(tile.data)
  if (values.length === 0)
    throw new UserError(`${path} covers ${city.title}, but has no values there.`)

  const palette = await tiff.numbers('ColorMap')
  if (palette.length > 0) {
    const rgbOf = (index: number): number[] =>
      times(3, (part) => (palette[(part * palette.length) / 3 + index] ?? 0) / 257)
    return { picture: warp(window, tile, classBrush(rgbOf)), ...about }
  }
  const wantsRamp = [options.ramp, options.min, options.max].some((given) => given !== undefined)
  if (!wantsRamp && values.every(Number.isInteger) && new Set(values).size <= MOST_CLASSES) {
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

function sampleOf(data: Float32Array): number[] {
  const present = data.filter((value) => !Number.isNaN(value))
  const count = Math.min(present.length, MOST_SAMPLED)
  return times(count, (at) => present[Math.floor((at * present.length) / count)] ?? 0)
}
