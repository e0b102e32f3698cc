import * as z from 'zod'
import { Legend } from './legend'
import { degrees, metres } from './units'

export const CITY_FORMAT = 2

export const CITY_FILES = {
  manifest: 'city.json',
  /** A file in format 1. Later formats have tiles, of which the server makes this when asked. */
  mesh: 'mesh.glb',
  tiles: 'tiles.bin',
  tileList: 'tiles.json',
  trees: 'trees.json',
  /** A city may lack these two. It then has no simulated traffic, and no places for the guide. */
  streets: 'streets.json',
  places: 'places.json',
  preview: 'preview.png',
  /** From format 2: what the city was built from, as gzipped JSON. */
  model: 'model.json.gz',
  /** From format 2: what a plan needs to know of the city. */
  site: 'site.bin.gz',
  /** Only a city on terrain has it. */
  hillShading: 'terrain/shading.png',
} as const

/** Every city has all of these, so a show that uses only them runs on any city. */
export const DERIVED_LAYERS = [
  'basemap',
  'parks',
  'water',
  'flow',
  'heights',
  'lights',
  'transit',
  'noise',
] as const
export type DerivedLayerName = (typeof DERIVED_LAYERS)[number]

/** The rectangle that the mesh stands on and that every raster covers. */
export const MapFrame = z.object({
  latitude: z.number(),
  longitude: z.number(),
  widthM: z.number().positive(),
  heightM: z.number().positive(),
})
export type MapFrame = z.infer<typeof MapFrame>

export const CityLayer = z.object({
  name: z.string(),
  /** A path inside the city's folder, with forward slashes. */
  file: z.string(),
  width: z.int().positive(),
  height: z.int().positive(),
  legend: Legend,
  /** The numbers behind the colours: cells that cover the map, in a gzipped file that `unpackGrid` reads. */
  values: z
    .object({
      file: z.string(),
      columns: z.int().positive(),
      rows: z.int().positive(),
      unit: z.string(),
    })
    .optional(),
})
export type CityLayer = z.infer<typeof CityLayer>

/** Posts that are centred on the middle of the map, in a gzipped file that `unpackGrid` reads. */
export const CityGrid = z.object({
  file: z.string(),
  columns: z.int().min(2),
  rows: z.int().min(2),
  spacingM: z.number().positive(),
})
export type CityGrid = z.infer<typeof CityGrid>

/** Heights are true metres above sea level. */
export const CityTerrain = z.object({
  lowestM: z.number(),
  highestM: z.number(),
  /** The cell size of the elevation model. */
  cellM: z.number().positive(),
  exaggeration: z.number().positive(),
  /** Covers exactly the map. Under water it is the water's surface. */
  ground: CityGrid,
  /** Coarse, and reaches far past the map. The map's edges run along its posts. */
  surroundings: CityGrid,
  /** The posts of `surroundings`: over 0.5 on sea or lake, and under it on land. */
  openWater: CityGrid,
})
export type CityTerrain = z.infer<typeof CityTerrain>

/** The y in the picture of ground at some height above sea level. */
export function pictureY(
  { lowestM, exaggeration }: Pick<CityTerrain, 'lowestM' | 'exaggeration'>,
  heightM: number,
): number {
  return (heightM - lowestM) * exaggeration
}

export const CityManifest = z.object({
  format: z.literal([1, CITY_FORMAT]),
  title: z.string(),
  /** Whose data this is. The dome always shows it. */
  credit: z.string(),
  /** The middle of the map, in WGS 84. */
  latitude: z.number().min(-90).max(90).transform(degrees),
  longitude: z.number().min(-180).max(180).transform(degrees),
  /** The data did not say where on Earth it is, so that middle is made up. */
  unplaced: z.boolean().default(false),
  widthM: z.number().positive().transform(metres),
  heightM: z.number().positive().transform(metres),
  /** The y of the highest point in the picture, be it a roof or a hill. */
  tallestM: z.number().min(0).transform(metres),
  buildings: z.int().min(0),
  layers: z.array(CityLayer),
  /** `null` for a flat city. */
  terrain: CityTerrain.nullable().default(null),
  /** The size of each compressed file, by which a damaged one is known without unpacking it. */
  bytes: z.record(z.string(), z.int().min(0)).default({}),
})
export type CityManifest = z.infer<typeof CityManifest>

/**
 * The two meshes in `mesh.glb`: metres from the middle of the map, x east, y up, z south, with the
 * lowest ground at y = 0. The ground is not included. Both are indexed and have POSITION and NORMAL.
 *
 * Layers are projected onto roofs, which include bridge decks. Walls also have TEXCOORD_0, in
 * metres along the wall and above the building's floor.
 */
export const CITY_MESHES = { roofs: 'roofs', walls: 'walls' } as const

/**
 * A VEC2 on both meshes: a number from 0 to 1 that differs between buildings, and the height of
 * the eaves over the floor. The height is 0 on what has no windows, such as bridges and canopies.
 */
export const BUILDING_ATTRIBUTE = '_BUILDING'

/**
 * A VEC2 on both meshes, from format 2: the building's index in the model, or -1 on a bridge, and
 * the y of its floor. On a slope, walls go on below the floor.
 */
export const PLACEMENT_ATTRIBUTE = '_PLACEMENT'

/** `trees.json`: x, z, height and crown radius of each tree, in the mesh's metres. */
export const CityTrees = z.array(z.tuple([z.number(), z.number(), z.number(), z.number()]))
export type CityTrees = z.infer<typeof CityTrees>

/** `streets.json`: the roads that are open to cars. Those that meet share a point. */
export const CityStreets = z.array(
  z.object({
    /** x and z, in the mesh's metres. */
    line: z.array(z.tuple([z.number(), z.number()])),
    /** Of a bridge on terrain: the y at each point of `line`. */
    heights: z.array(z.number()).optional(),
    widthM: z.number(),
    lanes: z.number(),
    speedKmh: z.number(),
    oneWay: z.boolean(),
  }),
)
export type CityStreets = z.infer<typeof CityStreets>

/** `places.json`: what has a name, where on the map it is, and how far it reaches. */
export const CityPlaces = z.array(
  z.object({ name: z.string(), kind: z.string(), u: z.number(), v: z.number(), sizeM: z.number() }),
)
export type CityPlaces = z.infer<typeof CityPlaces>
