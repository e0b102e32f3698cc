// Where a show for any city can point the camera, since it cannot know the places beforehand.
import * as z from 'zod'
import { Camera } from './camera'
import { IMPACT_NAMES } from './impacts'
import { ChangeId } from './plan'

/** A fine street, the river or harbour, and the street among the tallest towers. */
export const SIGHTS = ['street', 'river', 'towers'] as const
export type SightName = (typeof SIGHTS)[number]

const manner = {
  ...Camera.pick({ heading: true, pitch: true, orbit: true, seconds: true }).partial().shape,
  /** With `eye` the camera stands at the target's foot. */
  ...Camera.pick({ dome: true, eye: true, lookUp: true }).shape,
  /** The camera travels through this instead, if the city has it. */
  sight: z.enum(SIGHTS).optional(),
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
