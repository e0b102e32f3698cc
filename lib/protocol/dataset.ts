import * as z from 'zod'
import { MapFrame } from './city'
import { RasterKind } from './content'
import { Legend } from './legend'

/** Takes a POST of `multipart/form-data` with a client token: files, and `DatasetOptions`. */
export const DATASET_ROUTE = '/api/datasets'
/** For all the files of one upload. It is also as much as a dome keeps in memory. */
export const MAX_UPLOAD_BYTES = 2 ** 30

export const RAMP_NAMES = ['glow', 'heat', 'water', 'green', 'diverging'] as const
export type RampName = (typeof RAMP_NAMES)[number]

/** Files that only describe the one beside them: world files, and the rest of a shapefile. */
export const COMPANION_FILE = /\.(wld|[a-z]{2}w|(png|jpe?g|tiff?|webp)w|prj|dbf|shx|cpg|aux\.xml)$/i

const Words = z.string().trim().min(1).max(200)
const Switch = z.union([z.boolean(), z.stringbool()])
const Limit = z.coerce.number('expected a number')

export const DatasetOptions = z.object({
  /** What layers call it. It is never a path. */
  name: Words.optional(),
  /** The legend's. */
  title: Words.optional(),
  /** The column, property or band that gives the colours. */
  field: Words.optional(),
  unit: Words.optional(),
  ramp: z.enum(RAMP_NAMES).optional(),
  /** The values at the ends of the ramp. */
  min: Limit.optional(),
  max: Limit.optional(),
  /** Numbers are codes, each with a colour of its own. */
  classes: Switch.optional(),
  crs: z.string().trim().min(1).optional(),
  /** The one to read, of a file with several layers or sheets. */
  layer: Words.optional(),
  /** The file has the latitude or the northing first. */
  swapAxes: Switch.optional(),
  replace: Switch.optional(),
})
export type DatasetOptions = z.infer<typeof DatasetOptions>

export const DatasetSummary = z.object({
  /** A layer's `raster`. */
  name: z.string(),
  kind: RasterKind,
  /** It was put on the city by its coordinates. */
  placed: z.boolean(),
  legend: z.optional(Legend),
  /** What gave the colours, and all that could. */
  field: z.string().optional(),
  fields: z.array(z.string()),
  /** The file's layers or sheets, if it has several. */
  layers: z.array(z.string()).optional(),
  read: z.array(z.string()),
  warnings: z.array(z.string()),
})
export type DatasetSummary = z.infer<typeof DatasetSummary>

/** What a refused upload needs before it is worth sending again. */
export const DatasetRefusal = z.object({
  error: z.string(),
  needs: z.enum(['replace', 'crs']).optional().catch(undefined),
})
export type DatasetRefusal = z.infer<typeof DatasetRefusal>

export const DATASET_NOTE_FORMAT = 1
export const DATASET_NOTE_ENDING = '.json'

/** `Trees.png.json` beside `Trees.png`. */
export const DatasetNote = z.object({
  format: z.literal(DATASET_NOTE_FORMAT),
  legend: z.optional(Legend),
  /** The map that it was drawn for. Without one, it is stretched over any map. */
  frame: MapFrame.optional(),
})
export type DatasetNote = z.infer<typeof DatasetNote>
