import * as z from 'zod/mini'

/** Each of these needs `Authorization: Bearer TOKEN`, with a host or client token. */
export const CONTENT_ROUTES = {
  /** Followed by a path inside the folder of the city being shown. */
  city: '/api/city/',
  /** Takes `?name=`, a layer's `raster` as it was sent. */
  raster: '/api/raster',
} as const

/** On a raster that is one of the city's derived layers, this response header names the layer. */
export const CITY_LAYER_HEADER = 'x-kupol-city-layer'

/** The body of every failed `/api/` request. */
export const ApiError = z.object({ error: z.string() })
export type ApiError = z.infer<typeof ApiError>
