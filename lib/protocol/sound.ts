// A scene's narration and music: as a show names them, as the dome is told, and what it reports.
import * as z from 'zod'
import { MediaName } from './media'
import { Text } from './text'

/** Music that the dome makes itself, so a show needs no file for it. */
export const Bed = z.enum(['day', 'dusk', 'night'])
export type Bed = z.infer<typeof Bed>

export const SoundLevel = z.number().min(0).max(1)

/** Like any text, each field is one string, or one string a language. */
export const Narration = z.object({
  /** A sound in the media folder. */
  file: z.optional(Text),
  /** What is said. Phones show it, and so does the dome where there are no timed captions. */
  text: z.optional(Text),
  /** A WebVTT or SRT file in the media folder. */
  captions: z.optional(Text),
})
export type Narration = z.infer<typeof Narration>

export const USUAL_MUSIC_LEVEL = 0.6

export const Music = z
  .object({
    file: z.optional(MediaName),
    bed: Bed.optional(),
    level: SoundLevel.default(USUAL_MUSIC_LEVEL),
  })
  .refine(
    ({ file, bed }) => (file === undefined) !== (bed === undefined),
    'needs either a "file" or a "bed"',
  )
export type Music = z.infer<typeof Music>

/** The narration of the scene on show, in the one language that the dome uses. */
export const NarrationView = z.object({
  file: z.string().nullable(),
  captions: z.string().nullable(),
  text: z.string(),
  /** That of the file if it is known, and else the time that the text takes to read. */
  lengthMs: z.number(),
  /** When it starts, on the show's clock. It differs each time that the scene is entered. */
  startsAt: z.number(),
  /** How far it had come when this state was sent. It is below 0 before the first word. */
  elapsedMs: z.number(),
})
export type NarrationView = z.infer<typeof NarrationView>

export const MusicView = z.object({
  file: z.string().optional(),
  bed: z.string().optional(),
  level: z.number(),
  /** How long it had played when this state was sent, through all the scenes that share it. */
  elapsedMs: z.number(),
})
export type MusicView = z.infer<typeof MusicView>

export const SoundView = z.object({
  narration: NarrationView.nullable(),
  music: MusicView.nullable(),
  volume: z.number(),
  muted: z.boolean(),
  effects: z.boolean(),
  captions: z.boolean(),
})
export type SoundView = z.infer<typeof SoundView>

/** `blocked` is by the browser, until someone clicks on the page. `off` is by the page's address. */
export const SoundOutput = z.enum(['on', 'blocked', 'off'])
export type SoundOutput = z.infer<typeof SoundOutput>

/** From the dome to the director, on connecting and whenever it changes. */
export const SoundStatus = z.object({
  type: z.literal('SoundStatus'),
  output: SoundOutput,
  /** Why a file of the scene on show cannot be played. */
  problems: z.array(z.string().max(1000)).max(8),
})
export type SoundStatus = z.infer<typeof SoundStatus>
