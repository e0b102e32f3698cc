import * as z from 'zod'
import { Legend } from './legend'
import { degrees, metres } from './units'

export const CITY_FORMAT = 1

export const CITY_FILES = {
  manifest: 'city.json',
  mesh: 'mesh.glb',
  trees: 'trees.json',
  /** A city may lack these two. It then has no simulated traffic, and no places for the guide. */
  streets: 'streets.json',
  places: 'places.json',
  preview: 'preview.png',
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
})
export type CityLayer = z.infer<typeof CityLayer>

export const CityManifest = z.object({
  format: z.literal(CITY_FORMAT),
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
  /** The highest point of the mesh. */
  tallestM: z.number().min(0).transform(metres),
  buildings: z.int().min(0),
  layers: z.array(CityLayer),
})
export type CityManifest = z.infer<typeof CityManifest>

/**
 * The two meshes in `mesh.glb`: metres from the middle of the map, x east, y up, z south, with the
 * ground at y = 0 and not included. Both are indexed and have POSITION and NORMAL.
 *
 * Layers are projected onto roofs, which include bridge decks. Walls also have TEXCOORD_0, in
 * metres along the wall and above the ground.
 */
export const CITY_MESHES = { roofs: 'roofs', walls: 'walls' } as const

/**
 * A VEC2 on both meshes: a number from 0 to 1 that differs between buildings, and the height of
 * the eaves in metres. The height is 0 on what has no windows, such as bridges and canopies.
 */
export const BUILDING_ATTRIBUTE = '_BUILDING'

/** `trees.json`: x, z, height and crown radius of each tree, in the mesh's metres. */
export const CityTrees = z.array(z.tuple([z.number(), z.number(), z.number(), z.number()]))
export type CityTrees = z.infer<typeof CityTrees>

/** `streets.json`: the roads that are open to cars. Those that meet share a point. */
export const CityStreets = z.array(
  z.object({
    /** x and z, in the mesh's metres. */
    line: z.array(z.tuple([z.number(), z.number()])),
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
