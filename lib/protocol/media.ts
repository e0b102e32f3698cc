// The venue's own pictures, films and sounds, which live under `media/` in the data folder.
import * as z from 'zod/mini'

export const MEDIA_ROUTES = {
  /** Lists them all, or the one that `?name=` means. It needs a host or client token. */
  list: '/api/media',
} as const

/** A path inside the media folder, with its extension and with forward slashes. */
export const MediaName = z.string().check(z.minLength(1), z.maxLength(400))

export const MediaKind = z.enum(['picture', 'film', 'sound'])
export type MediaKind = z.infer<typeof MediaKind>

export const MediaInfo = z.object({
  name: MediaName,
  kind: MediaKind,
  bytes: z.number(),
  /**
   * Where this version of it is, on the same origin. It needs no token and answers ranges, so it
   * suits an `img`, `video` or `audio` element.
   */
  url: z.string(),
  width: z.optional(z.number()),
  height: z.optional(z.number()),
  seconds: z.optional(z.number()),
  /** Why it cannot be played. */
  problem: z.optional(z.string()),
})
export type MediaInfo = z.infer<typeof MediaInfo>

export const MediaList = z.object({ media: z.array(MediaInfo) })
export type MediaList = z.infer<typeof MediaList>
