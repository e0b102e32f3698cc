// The venue's own pictures, films and sounds, which live under `media/` in the data folder.
import * as z from 'zod/mini'

export const MEDIA_ROUTES = {
  /**
   * Lists them all, or the one that `?name=` means. It needs a host or client token.
   * With a client token, `DELETE` removes that one.
   */
  list: '/api/media',
  /** With a client token and an `UploadQuery`: `POST` takes a form's file, and `GET` says if it would. */
  upload: '/api/media/upload',
  /** What the `url` of a file or of a copy starts with. */
  file: '/api/media/file/',
} as const

/** An hour of 4K fulldome film at 150 Mbit/s. */
export const MAX_MEDIA_BYTES = 64 * 2 ** 30

/** A path inside the media folder, with its extension and with forward slashes. */
export const MediaName = z.string().check(z.minLength(1), z.maxLength(400))

/** The same for all spellings of a name: in any case or Unicode form, and with either slash. */
export function mediaKey(name: string): string {
  const parts = name.normalize().toLowerCase().split(/[/\\]/)
  return parts.filter((part) => part !== '' && part !== '.').join('/')
}

export const MediaKind = z.enum(['picture', 'film', 'sound', 'captions'])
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
  /** A small copy of a picture. */
  thumbnail: z.optional(z.string()),
  width: z.optional(z.number()),
  height: z.optional(z.number()),
  seconds: z.optional(z.number()),
  /** Why it cannot be played. */
  problem: z.optional(z.string()),
  /** What is worth knowing about a file that can be. */
  note: z.optional(z.string()),
  /** The shows that name it. */
  usedBy: z.optional(z.array(z.string())),
})
export type MediaInfo = z.infer<typeof MediaInfo>

export const MediaList = z.object({
  media: z.array(MediaInfo),
  /** The names of files that are still being read. */
  pending: z.optional(z.array(z.string())),
})
export type MediaList = z.infer<typeof MediaList>

export const UploadQuery = z.object({
  name: MediaName,
  /** Without it, a name that is taken gets 409. */
  ifTaken: z.optional(z.enum(['replace', 'keep-both'])),
  /** The file's size, so that a lack of room is known before it is sent. */
  bytes: z.optional(z.coerce.number().check(z.gte(0))),
})
export type UploadQuery = z.infer<typeof UploadQuery>

/** `taken` is the file that has the name. */
export const UploadRefusal = z.object({ error: z.string(), taken: z.optional(z.string()) })
export type UploadRefusal = z.infer<typeof UploadRefusal>
