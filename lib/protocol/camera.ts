import * as z from 'zod'
import { Share } from './layer'
import { degrees, metres } from './units'

export const MAX_VIA = 24

const Spot = z.object({ u: Share, v: Share })
/** Metres over the ground. */
export const EyeHeight = z.number().min(1.5).max(1000)
const Pitch = z.number().min(0).max(90)

/** How a dome, whose lens is far wider than a screen's, takes a camera in the air. */
export const DomeFraming = z.object({
  /** The share of the distance that it goes to. */
  scale: z.number().min(0.05).max(2).optional(),
  /** How many degrees over the audience's horizon the point looked at appears. */
  altitude: z.number().min(10).max(90).optional(),
  pitch: Pitch.optional(),
})
export type DomeFraming = z.infer<typeof DomeFraming>

/** The camera looks at (`u`, `v`) on the ground, or with `eye` it stands there. */
export const Camera = z.object({
  ...Spot.shape,
  distance: z.number().positive().transform(metres).optional(),
  /** The distance in map widths, for cues that must suit any city. `distance` goes before it. */
  span: z.number().positive(),
  /** The compass direction of the view: 0 looks north, 90 east. */
  heading: z.number().transform(degrees),
  /** How far the view points below the horizon: 90 looks straight down. */
  pitch: Pitch.transform(degrees),
  /** Degrees a second around the point looked at, or on the spot. */
  orbit: z.number(),
  dome: DomeFraming.optional(),
  eye: EyeHeight.optional(),
  /** How many degrees a standing camera raises its gaze. */
  lookUp: z.number().min(0).max(60).optional(),
  /** It stands about this many metres from (`u`, `v`), where it has a clear view of what is there. */
  standOff: z.number().min(5).max(500).optional(),
  /** What it follows to get there. Without it, it flies. */
  along: z.enum(['streets', 'river']).optional(),
  /** Where it joins the streets or the river. */
  from: Spot.optional(),
  /** Places to pass on the way. */
  via: z
    .array(Spot.extend({ eye: EyeHeight.optional() }))
    .max(MAX_VIA)
    .optional(),
  /** How long the flight takes. By default, as long as it needs to be gentle. */
  seconds: z.number().min(0).max(600).optional(),
})
export type Camera = z.infer<typeof Camera>
/** The fields of a `CameraRequest`, as they are written. */
export type CameraMove = Partial<z.input<typeof Camera>>
