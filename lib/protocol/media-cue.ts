// How a picture or a film from the media folder is put on the dome. docs/media-cues.md explains it.
import * as z from 'zod'
import { Fraction } from './layer'
import { MediaName } from './media'

/** A fulldome master, a 360° picture (equirectangular), or a flat picture on a sign. */
export const MediaForm = z.enum(['master', 'sphere', 'slide'])
export type MediaForm = z.infer<typeof MediaForm>

/** What a film does when it has played through: fade to the city, stay on its last frame, or repeat. */
export const FilmEnding = z.enum(['city', 'hold', 'loop'])
export type FilmEnding = z.infer<typeof FilmEnding>

export const MAX_PRELOADED = 4

const Seconds = z.number().min(0)

/** The picture or film on show. Angles are in degrees. */
export const ShownMedia = z.object({
  name: MediaName,
  /** By default, it is guessed from the file's shape. */
  form: MediaForm.optional(),
  /** How long it takes to come and to go. */
  fade: Seconds.max(60),
  opacity: Fraction,
  /** How far to the right of the front its middle is. */
  heading: z.number().min(-360).max(360),
  /** How far the front of a master or a sphere is raised. */
  tilt: z.number().min(-90).max(90),
  /** The angle across a master's circle. By default, that of the dome. */
  fov: z.number().min(90).max(360).optional(),
  /** How high above the horizon a slide's middle is. By default, where signs are easiest to read. */
  altitude: z.number().min(-90).max(90).optional(),
  /** The angle across a slide. By default, as wide as fits. */
  size: z.number().min(5).max(120).optional(),
  end: FilmEnding,
  /** Of a film's own sound. 0 mutes it. */
  volume: Fraction,
  paused: z.boolean(),
  /** How far into the film it was at the time `at`. It runs on past the film's end. */
  seek: Seconds.max(1e9),
  /** In milliseconds. Whoever keeps the state sets it by their own clock, so senders leave it out. */
  at: z.number(),
})
export type ShownMedia = z.infer<typeof ShownMedia>
export type MediaEdit = Partial<Omit<ShownMedia, 'name' | 'at'>>

/**
 * With `name`, it shows that file in place of any other, and what it leaves out has its default.
 * Without, it changes what is on show.
 */
export const MediaRequest = ShownMedia.partial().extend({
  type: z.literal('MediaRequest'),
  /** Fades to the city. */
  clear: z.boolean().optional(),
  /** The files to hold ready, in place of those named before. */
  preload: z.array(MediaName).max(MAX_PRELOADED).optional(),
})
export type MediaRequest = z.infer<typeof MediaRequest>

/** Sent once the file is on the dome or has failed, and again if a film fails or recovers later. */
export const MediaResponse = z.object({
  type: z.literal('MediaResponse'),
  /** Empty if nothing is on show. */
  name: z.string().default(''),
  error: z.string().default(''),
  /** A film's length. */
  seconds: z.number().optional(),
})
export type MediaResponse = z.infer<typeof MediaResponse>

/** Encoders round sizes to multiples of 16, and nobody makes a slide this near to either shape by chance. */
const SHAPE_TOLERANCE = 0.02

/** A square is a master, and twice as wide as high is a sphere. */
export function guessForm(width: number, height: number): MediaForm {
  const isAbout = (aspect: number): boolean =>
    Math.abs(width / height / aspect - 1) <= SHAPE_TOLERANCE
  return isAbout(1) ? 'master' : isAbout(2) ? 'sphere' : 'slide'
}
