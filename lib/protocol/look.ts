// Where a show for any city can point the camera, since it cannot know the places beforehand.
import * as z from 'zod'
import { Camera } from './camera'
import { IMPACT_NAMES } from './impacts'
import { ChangeId } from './plan'

const manner = {
  ...Camera.pick({ heading: true, pitch: true, orbit: true, seconds: true }).partial().shape,
  /** Times the distance at which the target just fills the view. */
  margin: z.number().min(0.1).max(20).optional(),
}

export const Look = z.discriminatedUnion('at', [
  z.object({ at: z.literal('plan'), ...manner }),
  z.object({ at: z.literal('change'), change: ChangeId, ...manner }),
  /** All that a `build` question has built. */
  z.object({ at: z.literal('built'), question: z.string(), ...manner }),
  /** Where most residents are badly off. */
  z.object({ at: z.literal('worst'), impact: z.enum(IMPACT_NAMES), ...manner }),
])
export type Look = z.infer<typeof Look>
