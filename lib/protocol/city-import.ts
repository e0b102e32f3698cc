import * as z from 'zod'

/** Each needs a client token, and answers with a `CityImportState`. All but the first two take `?id=`. */
export const CITY_IMPORT_ROUTES = {
  /** GET tells of the import, POST begins one, PUT with a `CityOrder` runs it, DELETE discards it. */
  draft: '/api/cities/import',
  /** POST a form of files. `?left=` counts them and those still to come. */
  files: '/api/cities/import/files',
  /** POST ends the run, and keeps the files. */
  stop: '/api/cities/import/stop',
  /** POST with a `CityKeeping` makes it one of the cities. */
  keep: '/api/cities/import/keep',
  /** GET a WebP of the result. */
  preview: '/api/cities/import/preview',
} as const

export const CITY_UPLOAD_LIMITS = { bytes: 2 * 2 ** 30, files: 10_000, filesAtOnce: 200 }

const FileRole = z.enum(['city', 'photo', 'population', 'unused'])
export type FileRole = z.infer<typeof FileRole>

const Typed = z.string().trim().max(8000)

/** As they were typed. They mean what the flags of `kupol city add` do, but for the two noted. */
const CitySettings = z
  .object({
    credit: Typed,
    crs: Typed,
    /** The latitude first, as maps give it. */
    centre: Typed,
    /** In kilometres. */
    width: Typed,
    swapAxes: z.boolean(),
    layer: z.array(Typed).max(100),
    heightField: Typed,
    heightUnit: Typed,
    groundField: Typed,
    up: Typed,
    scale: Typed,
    flat: z.boolean(),
    exaggerate: Typed,
    terrainUnit: Typed,
    populationField: Typed,
  })
  .partial()
export type CitySettings = z.infer<typeof CitySettings>

export const CityOrder = z.object({
  /** What people see. The city's folder is named after it. */
  name: z.string().trim().max(60),
  /** By the names of the import's `sources`. The rest are the city's. */
  roles: z.record(z.string(), FileRole).default({}),
  settings: CitySettings.default({}),
})
export type CityOrder = z.infer<typeof CityOrder>

export const CityKeeping = z.object({
  /** Puts it on show. Without this, the city on show is never touched. */
  show: z.boolean().default(false),
  /** Takes the place of a city of the same name. Otherwise both are kept. */
  replace: z.boolean().default(false),
})
export type CityKeeping = z.infer<typeof CityKeeping>

/** A file with those that describe it, or a folder, whose name ends with a slash. */
const UploadedSource = z.object({ name: z.string(), files: z.number(), bytes: z.number() })
export type UploadedSource = z.infer<typeof UploadedSource>

const ImportedCity = z.object({
  buildings: z.number(),
  widthM: z.number(),
  heightM: z.number(),
  tallestHeightM: z.number(),
  terrain: z.object({ lowestM: z.number(), highestM: z.number() }).nullable(),
  /** In words that a web map finds. Missing where the data does not say. */
  position: z.string().optional(),
  credit: z.string(),
  read: z.array(z.string()),
  warnings: z.array(z.string()),
})
export type ImportedCity = z.infer<typeof ImportedCity>

const ImportStage = z.discriminatedUnion('name', [
  z.object({ name: z.literal('waiting') }),
  /** With the latest steps, of which the last is under way. */
  z.object({ name: z.literal('running'), steps: z.array(z.string()) }),
  z.object({
    name: z.literal('refused'),
    error: z.string(),
    /** The option that would mend it, and the values that the files have for that. */
    needs: z.string().optional(),
    choices: z.array(z.string()).optional(),
  }),
  z.object({ name: z.literal('ready'), city: ImportedCity }),
])
export type ImportStage = z.infer<typeof ImportStage>

const CityImport = z.object({
  id: z.string(),
  sources: z.array(UploadedSource),
  /** Files that were announced, and have not come. */
  awaited: z.number(),
  /** The latest that was run. */
  order: CityOrder.optional(),
  /** How many times it has been run. */
  runs: z.number(),
  stage: ImportStage,
  /** There is a city of the same name. */
  namesake: z.enum(['stored', 'shown']).optional(),
})
export type CityImport = z.infer<typeof CityImport>

/** A server has one import at a time, which every dashboard sees. */
export const CityImportState = z.object({ import: CityImport.nullable() })
export type CityImportState = z.infer<typeof CityImportState>
