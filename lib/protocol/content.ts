import * as z from 'zod/mini'
import { Legend } from './legend'

/** Each of these needs `Authorization: Bearer TOKEN`, with a host or client token. */
export const CONTENT_ROUTES = {
  /** Followed by a path inside the folder of the city being shown. */
  city: '/api/city/',
  /** Takes `?name=`, a layer's `raster` as it was sent, and gives the file. */
  raster: '/api/raster',
  /** Lists them all, the one that `?name=` means, or the datasets `?under=` a path. */
  rasters: '/api/rasters',
  /** Lists the warp meshes, or gives the one that `?name=` names as JSON. */
  warp: '/api/warp',
} as const

export const RasterKind = z.enum(['image', 'movie'])

export const RasterInfo = z.object({
  /** A dataset's path with its extension, or the name of a derived or built-in raster. */
  name: z.string(),
  kind: RasterKind,
  source: z.enum(['dataset', 'city', 'built-in']),
  bytes: z.number(),
  /** Differs once the file has changed. */
  version: z.string(),
  legend: z.optional(Legend),
})
export type RasterInfo = z.infer<typeof RasterInfo>

export const RasterList = z.object({ rasters: z.array(RasterInfo) })
export type RasterList = z.infer<typeof RasterList>

/** The body of every failed `/api/` request. */
export const ApiError = z.object({ error: z.string() })
export type ApiError = z.infer<typeof ApiError>
