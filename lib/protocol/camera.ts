import * as z from 'zod'
import { Share } from './layer'
import { degrees, metres } from './units'

/** The camera looks at (`u`, `v`) on the ground. */
export const Camera = z.object({
  u: Share,
  v: Share,
  distance: z.number().positive().transform(metres).optional(),
  /** The distance in map widths, for cues that must suit any city. `distance` goes before it. */
  span: z.number().positive(),
  /** The compass direction of the view: 0 looks north, 90 east. */
  heading: z.number().transform(degrees),
  /** How far the view points below the horizon: 90 looks straight down. */
  pitch: z.number().min(0).max(90).transform(degrees),
  /** Degrees a second around the point looked at. */
  orbit: z.number(),
  /** Metres over the ground. With it the camera stands at (`u`, `v`) and faces `heading`. */
  eye: z.number().min(1).max(1000).optional(),
  /** How many degrees a standing camera raises its gaze. */
  lookUp: z.number().min(0).max(60).optional(),
  /** How long the flight takes. By default, as long as it needs to be gentle. */
  seconds: z.number().min(0).max(600).optional(),
})
export type Camera = z.infer<typeof Camera>
