// Displays, and what a dashboard sees of the dome's pages: how each is doing, and a small picture.
import * as z from 'zod'
import { Marker } from './twin'

/** Of a host or a display: it answers a `ThumbnailRequest`. */
export const KNOWS_THUMBNAILS = 'thumbnail'

/** Ends the replay to a display. One that was cut off may have markers that have gone since. */
export const KeptMarkers = z.object({
  type: z.literal('KeptMarkers'),
  ids: z.array(Marker.shape.id),
})
export type KeptMarkers = z.infer<typeof KeptMarkers>

const LONGEST_DISPLAY_PROBLEM = 300
const Pixels = z.int().min(0).max(100_000)

/** What a display may add to its `StatusResponse`, as `display`. */
export const DisplayReport = z.object({
  view: z.string().max(40),
  width: Pixels,
  height: Pixels,
  loading: z.boolean(),
  /** Empty if there is none. */
  problem: z.string().transform((text) => text.slice(0, LONGEST_DISPLAY_PROBLEM)),
})
export type DisplayReport = z.infer<typeof DisplayReport>

export const ListedDisplay = z.object({
  user: z.string(),
  name: z.string().optional(),
  state: z.enum(['drawing', 'loading', 'problem', 'silent']),
  problem: z.string().optional(),
  /** 0 while the picture is still. This and the rest are missing until the display has said. */
  fps: z.number().optional(),
  view: z.string().optional(),
  width: z.number().optional(),
  height: z.number().optional(),
})
export type ListedDisplay = z.infer<typeof ListedDisplay>

/** From a client, which then gets a `DisplayList` at once and whenever that changes. */
export const DisplayListRequest = z.object({ type: z.literal('DisplayListRequest') })
export type DisplayListRequest = z.infer<typeof DisplayListRequest>

export const DisplayList = z.object({
  type: z.literal('DisplayList'),
  displays: z.array(ListedDisplay),
})
export type DisplayList = z.infer<typeof DisplayList>

export const THUMBNAIL_SIDE = 320
/** In base64. Noise at that size takes about half of it. */
export const LONGEST_THUMBNAIL = 128 * 1024

const JpegText = z
  .string()
  .max(LONGEST_THUMBNAIL, { abort: true })
  .regex(/^\/9j\/[A-Za-z\d+/]*={0,2}$/)

/** From a client, which then gets one `DomeThumbnail` that it has not had, and must ask again. */
export const DomeThumbnailRequest = z.object({
  type: z.literal('DomeThumbnailRequest'),
  /** `false` takes the request back. */
  wanted: z.boolean().default(true),
})
export type DomeThumbnailRequest = z.infer<typeof DomeThumbnailRequest>

export const DomeThumbnail = z.object({
  type: z.literal('DomeThumbnail'),
  /** `null` once there is no picture any more. */
  jpeg: JpegText.nullable(),
  /** The `user` of the display that it is from. Missing for the host's. */
  display: z.string().optional(),
})
export type DomeThumbnail = z.infer<typeof DomeThumbnail>

/** From the director to one page. */
export const ThumbnailRequest = z.object({
  type: z.literal('ThumbnailRequest'),
  /** The director has the last one, so a page whose picture is the same need not reply. */
  ifChanged: z.boolean(),
})
export type ThumbnailRequest = z.infer<typeof ThumbnailRequest>

export const ThumbnailResponse = z.object({
  type: z.literal('ThumbnailResponse'),
  /** `null` while it draws nothing, as in a hidden tab. */
  jpeg: JpegText.nullable(),
})
export type ThumbnailResponse = z.infer<typeof ThumbnailResponse>
