import * as z from 'zod'
import type { BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'
import { NARROWEST_M, WIDEST_M } from './model/map-frame'

export const DEFAULT_OVERPASS = 'https://overpass-api.de/api/interpreter'

const MOST_EXAGGERATION = 10
/** No city lies nearer to a pole, so a larger second number must be a longitude. */
const FARTHEST_LATITUDE = 84

const numbersIn = (text: string): number[] =>
  text
    .trim()
    .split(/[,;\s]+/)
    .map((word) => Number(word.replace('−', '-') || NaN))
const isPosition = ([longitude = NaN, latitude = NaN]: number[]): boolean =>
  Math.abs(longitude) <= 180 && Math.abs(latitude) <= FARTHEST_LATITUDE

const Bbox = z
  .string()
  .transform(numbersIn)
  .refine((sides) => sides.length === 4 && isPosition(sides) && isPosition(sides.slice(2)), {
    error: 'expected west,south,east,north in degrees, such as 18.03,59.31,18.10,59.34',
    abort: true,
  })
  .transform(([minX = 0, minZ = 0, maxX = 0, maxZ = 0]): BoundingBox => ({
    minX,
    minZ,
    maxX,
    maxZ,
  }))
  .refine(
    ({ minX, minZ, maxX, maxZ }) => minX < maxX && minZ < maxZ,
    'west must be less than east, and south less than north',
  )

/** Maps write the latitude first, which is understood where it is marked or cannot be otherwise. */
const Centre = z
  .string()
  .transform((text) => {
    const [, latitude, north, longitude, east] =
      /^\s*([\d.]+)[°\s]*([NS])[,\s]*([\d.]+)[°\s]*([EW])\s*$/i.exec(text) ?? []
    const signed = (angle?: string, side = ''): number =>
      Number(angle) * (/[SW]/i.test(side) ? -1 : 1)
    const pair = north ? [signed(longitude, east), signed(latitude, north)] : numbersIn(text)
    return isPosition(pair) ? pair : pair.toReversed()
  })
  .refine(
    (pair) => pair.length === 2 && isPosition(pair),
    'expected longitude,latitude in degrees, such as 18.07,59.33',
  )
  .transform((pair) => pair as PlanePoint)

const widthError = `expected ${NARROWEST_M} to ${WIDEST_M} metres, such as 2500 or 2.5km`
const Width = z
  .string()
  .transform((text) => Number(text.replace(/\s*k?m$/i, '')) * (/km$/i.test(text) ? 1000 : 1))
  .pipe(z.number(widthError).min(NARROWEST_M, widthError).max(WIDEST_M, widthError))

const exaggerationError = `expected a number above 0 and up to ${MOST_EXAGGERATION}, such as 1.5`
const Exaggeration = z
  .string()
  .transform((text) => Number(text.replace(',', '.').replace(/[x×]$/i, '')))
  .pipe(
    z
      .number(exaggerationError)
      .positive(exaggerationError)
      .max(MOST_EXAGGERATION, exaggerationError),
  )

const TileTemplate = z
  .string()
  .refine(
    (text) =>
      /^https?:/i.test(text) &&
      URL.canParse(text) &&
      ['{z}', '{x}', '{y}'].every((part) => text.includes(part)),
    'expected an address with {z}, {x} and {y} in it, such as https://example.org/{z}/{x}/{y}.png',
  )

const Unit = z.enum(['m', 'ft'], 'expected m or ft').optional()

/** An import's options as people type them, on the command line or the dashboard. */
export const CityOptions = z.object({
  title: z.string().trim().min(1).optional(),
  credit: z.string().trim().optional(),
  bbox: Bbox.optional(),
  centre: Centre.optional(),
  width: Width.optional(),
  crs: z.string().optional(),
  swapAxes: z.boolean().optional(),
  layer: z.array(z.string()).optional(),
  groundField: z.string().optional(),
  heightField: z.string().optional(),
  heightUnit: Unit,
  up: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['y', 'z'], 'expected y or z'))
    .optional(),
  scale: z.coerce.number('expected a number').positive('expected more than 0').optional(),
  flat: z.boolean().optional(),
  exaggerate: Exaggeration.optional(),
  terrainUrl: TileTemplate.optional(),
  terrainUnit: Unit,
  populationField: z.string().optional(),
  photo: z.array(z.string()).optional(),
  population: z.string().optional(),
})
