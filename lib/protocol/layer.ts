import * as z from 'zod'
import { mapShare } from './units'

export const MAX_LAYERS = 64
/** The director keeps every layer and sends it to each presenter, so its names are bounded. */
const LONGEST_ID = 256
export const LONGEST_SOURCE = 1024

export const HexColor = z
  .string()
  .regex(/^#?([\da-f]{3}|[\da-f]{6}|[\da-f]{8})$/i, 'expected a hex colour such as "#00AA55"')
  .transform((color) => (color.startsWith('#') ? color : `#${color}`))

/** Clamped rather than refused, because a dragged slider overshoots. */
export const Fraction = z.number().transform((value) => Math.min(1, Math.max(0, value)))

export const Share = z.number().transform(mapShare)

export const Crop = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('slice'),
    slice: z
      .object({
        min_u: Share.prefault(0),
        max_u: Share.prefault(1),
        min_v: Share.prefault(0),
        max_v: Share.prefault(1),
      })
      .prefault({}),
  }),
  z.object({
    type: z.literal('circle'),
    circle: z
      .object({ u: Share.prefault(0.5), v: Share.prefault(0.5), radius: Share.prefault(0.5) })
      .prefault({}),
  }),
])
export type Crop = z.infer<typeof Crop>

const common = {
  id: z.string().min(1).max(LONGEST_ID),
  opacity: Fraction.default(1),
  emission: z.number().min(0).default(0),
  crop: Crop.optional(),
  geometry: z
    .object({
      x: Share.prefault(0.5),
      y: Share.prefault(0.5),
      scale: z.number().positive().default(1),
    })
    .prefault({}),
}

const source = z.string().max(LONGEST_SOURCE)
const raster = source.min(1)

export const Layer = z.discriminatedUnion('type', [
  z.object({ type: z.literal('image'), ...common, raster }),
  z.object({ type: z.literal('color'), ...common, color: HexColor }),
  z.object({ type: z.literal('base64'), ...common, base64: z.string().min(1) }),
  z.object({
    type: z.literal('flow'),
    ...common,
    raster,
    flow: z.object({
      texture: raster,
      scale: z.number().default(200),
      speed: z.number().default(0.05),
    }),
  }),
  z.object({
    type: z.literal('movie'),
    ...common,
    raster,
    movie: z.object({ speed: z.number().default(1) }).prefault({}),
  }),
  z.object({
    type: z.literal('ndi'),
    ...common,
    ndi: z.object({ stream: source.min(1), machine: source.optional() }),
  }),
])
export type Layer = z.infer<typeof Layer>
export type LayerType = Layer['type']
