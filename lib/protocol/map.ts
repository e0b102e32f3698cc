import * as z from 'zod/mini'

/** The map that phones point at. It is part of the guest pages, so it needs no token. */
export const MAP_ROUTES = {
  /** The whole map with north up, as a WebP. */
  picture: '/api/map',
  info: '/api/map.json',
} as const

export const MapInfo = z.object({
  credit: z.string(),
  /** Its width over its height. */
  aspect: z.number(),
})
export type MapInfo = z.infer<typeof MapInfo>
