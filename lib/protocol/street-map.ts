// What a camera near the ground needs to know of a city. Places are x and z in the mesh's metres.
import * as z from 'zod'

/** Gzipped JSON. A city has it if `bytes` in its manifest lists it. */
export const STREET_MAP_FILE = 'street-map.json.gz'

/** How far apart lamps are assumed to stand along a lit way, where the data has none. */
export const LAMP_SPACING_M = 26

/** Numbers in whole steps, each as its difference from the one `stride` before, so that they gzip well. */
function differences(stepsInMetre: number, stride: number): z.ZodType<number[], number[]> {
  return z.codec(z.array(z.int()), z.array(z.number()), {
    decode(changes) {
      const steps: number[] = []
      for (const change of changes) steps.push(change + (steps[steps.length - stride] ?? 0))
      return steps.map((count) => count / stepsInMetre)
    },
    encode(values) {
      const steps = values.map((value) => Math.round(value * stepsInMetre))
      return steps.map((count, index) => count - (steps[index - stride] ?? 0))
    },
  })
}

type Place = [x: number, z: number]

/** To 5 cm. Lines that shared a point still do. */
const Places = z.codec(
  differences(20, 2).refine((flat) => flat.length % 2 === 0, 'An x has no z'),
  z.custom<Place[]>(),
  {
    decode: (flat) =>
      Array.from({ length: flat.length / 2 }, (_, index): Place => [
        flat[index * 2] ?? 0,
        flat[index * 2 + 1] ?? 0,
      ]),
    encode: (places) => places.flat(),
  },
)
const Line = Places.refine((places) => places.length > 1, 'A line needs two points')
/** The y in the picture at each point of a line. */
const Heights = differences(100, 1)

const hasEveryHeight = ({ line, heights }: { line: Place[]; heights?: number[] }): boolean =>
  !heights || heights.length === line.length
const EVERY_HEIGHT = 'Each point needs a height'

export const StreetWay = z
  .object({
    /** The first six are for cars. `sidewalk` and `crossing` are where the data draws them. */
    kind: z.enum([
      ...['motorway', 'primary', 'secondary', 'tertiary', 'street', 'service'],
      ...['pedestrian', 'path', 'sidewalk', 'crossing', 'rail', 'tram'],
    ] as const),
    /** Ways that meet share a point. A one-way road is drawn in its direction. */
    line: Line,
    /** Only a way that runs on a deck has them. */
    heights: Heights.optional(),
    /** Of a road: from kerb to kerb. */
    widthM: z.number().positive(),
    /** The width of a road's pavement on each side. */
    pavementM: z.number().positive().optional(),
    /** Only roads have it. */
    traffic: z.object({ lanes: z.number(), speedKmh: z.number(), oneWay: z.boolean() }).optional(),
    /** Without it, asphalt on a road and paving elsewhere. */
    surface: z.enum(['asphalt', 'paving', 'cobbles', 'gravel']).optional(),
    isLit: z.boolean().optional(),
    /** A crossing without stripes, or a road without lines. */
    isUnmarked: z.boolean().optional(),
  })
  .refine(hasEveryHeight, EVERY_HEIGHT)
export type StreetWay = z.infer<typeof StreetWay>

/** The top of a bridge, from parapet to parapet. */
export const StreetDeck = z
  .object({ line: Line, heights: Heights, widthM: z.number().positive() })
  .refine(hasEveryHeight, EVERY_HEIGHT)
export type StreetDeck = z.infer<typeof StreetDeck>

export const StreetArea = z.object({
  kind: z.enum(['green', 'sand', 'square', 'asphalt', 'pier', 'water']),
  /** The outline, and then its holes. */
  polygon: z.tuple([Line], Line),
})
export type StreetArea = z.infer<typeof StreetArea>

export const CityStreetMap = z.object({
  /** All that are open to the sky. */
  ways: z.array(StreetWay),
  decks: z.array(StreetDeck),
  /** Where they overlap, squares and piers lie over water, and water over the rest. */
  areas: z.array(StreetArea),
  /** Those that the data has. */
  lamps: Places,
  /** Points of roads where the data has a marked crossing, but no line for it. */
  zebras: Places,
  /** Centre lines, drawn in the direction of flow. */
  rivers: z.array(Line),
})
export type CityStreetMap = z.infer<typeof CityStreetMap>
