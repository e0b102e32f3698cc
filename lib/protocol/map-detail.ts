// What a phone adds to the map while it builds. The first visit loads none of this.
import * as z from 'zod/mini'
import type { ImpactName } from './impacts'

/** A tile is named `COLUMN-ROW`, from `0-0` in the north-west. There are as many rows as columns. */
export const MAP_DETAIL_ROUTES = {
  /** A tile of the basemap at its full sharpness, as a WebP. */
  tile: '/api/map/tile/',
  /** A tile of `MapOutlines`. */
  outlines: '/api/map/outlines/',
  /** After it goes one of `NEED_IMPACTS`. A WebP that is clear but where the city, with no plan, falls short. */
  need: '/api/map/need/',
} as const

export const PICTURE_COLUMNS = 8

const OUTLINE_TILE_M = 400
export const outlineColumns = (mapWidthM: number): number => Math.ceil(mapWidthM / OUTLINE_TILE_M)

export const OUTLINE_UNITS_A_METRE = 10

/** SVG paths, in tenths of a metre from the map's north-west corner. They may reach past their tile. */
export const MapOutlines = z.object({
  buildings: z.string(),
  /** Only on a map so large that its picture blurs them. Narrowest first. */
  ways: z.array(z.object({ widthM: z.number(), path: z.string() })),
})
export type MapOutlines = z.infer<typeof MapOutlines>

/** The impacts that have a line between near enough and too far. */
export const NEED_IMPACTS = ['green', 'walk'] as const satisfies ImpactName[]
export type NeedImpact = (typeof NEED_IMPACTS)[number]
export const NEED_COLOR = '#b45cff'
