// The routes of the show files. docs/shows.md describes them.
import * as z from 'zod'
import { BUILT_IN_SHOW_NAME } from './show-file'
import { Text } from './text'

export const SHOW_ROUTES = {
  /** `GET` gives a `ShowList`. It needs `Authorization: Bearer TOKEN`, with a client token. */
  list: '/api/shows',
  /** Followed by a name, with the same token: `GET`, `PUT` and `DELETE`. */
  show: '/api/shows/',
  /** The JSON Schema of a show file. It needs no token. */
  schema: '/api/show.schema.json',
} as const

export const showRoute = (name: string): string => SHOW_ROUTES.show + encodeURIComponent(name)

const WINDOWS_DEVICE = /^(con|prn|aux|nul|(com|lpt)[\d¹²³])$/i

export const isReservedName = (name: string): boolean =>
  WINDOWS_DEVICE.test(name) || name.toLowerCase() === BUILT_IN_SHOW_NAME

/** Room for a few pictures that were captured as `base64` layers. */
export const MAX_SHOW_BYTES = 16 * 1024 * 1024

/** A show's problems past this many are only counted. */
export const MAX_LISTED_PROBLEMS = 20

/** A problem as a presenter reads it. */
export const Finding = z.object({
  /** Such as "Scene 2, option 4 is empty". A presenter's `ShowState` has the same words. */
  text: z.string(),
  /** The field that it is about. Empty if there is none. */
  path: z.array(z.union([z.string(), z.number()])),
})
export type Finding = z.infer<typeof Finding>

export const ShowSummary = z.object({
  /** The file's name without `.json`, as `configure` takes it. */
  name: z.string(),
  /** The name, if the file has no title that can be read. */
  title: Text,
  /** Only the built-in show is. */
  readOnly: z.boolean(),
  /** False if a mistake keeps it from running. */
  playable: z.boolean(),
  /** Each names its file, line and field. If there are more, a last one says how many. */
  problems: z.array(z.string()),
  /** Of all its problems, listed or not. */
  problemCount: z.number().optional(),
  /** The same problems in the editor's words, with those that keep it from running first. */
  findings: z.array(Finding).optional(),
  /** Changes whenever the file's content does. */
  revision: z.string(),
})
export type ShowSummary = z.infer<typeof ShowSummary>

/** The built-in show comes first, then the files by name. */
export const ShowList = z.object({ shows: z.array(ShowSummary) })
export type ShowList = z.infer<typeof ShowList>

export const StoredShow = ShowSummary.extend({
  /** What the file holds, unknown fields and mistakes included. `null` if it is not JSON. */
  content: z.unknown(),
})
export type StoredShow = z.infer<typeof StoredShow>

/**
 * A `PUT` sends the show with `If-Match: "REVISION"`, or `If-None-Match: *` for a new one.
 * It gets 412 if the file is no longer what the sender saw.
 */
export const SavedShow = StoredShow.extend({
  /** Where in the shows folder the old file was kept, if the new one lacks some of its comments. */
  keptAs: z.string().nullable(),
})
export type SavedShow = z.infer<typeof SavedShow>

/** A `DELETE` also needs `If-Match`. */
export const DeletedShow = z.object({
  /** Where in the shows folder the file is now. */
  keptAs: z.string(),
})
export type DeletedShow = z.infer<typeof DeletedShow>
