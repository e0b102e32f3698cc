// What phones need to know of the guide, apart from the rest so that their download stays small.
import * as z from 'zod/mini'

/** What the guide is saying just now. It is empty once it has been quiet for a while. */
export const GuideCaption = z.object({
  type: z.literal('GuideCaption'),
  name: z.string(),
  text: z.string(),
})
export type GuideCaption = z.infer<typeof GuideCaption>
