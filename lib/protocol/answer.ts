import * as z from 'zod/mini'

/** From the map's north-west corner (0, 0) to its south-east corner (1, 1). */
export const MapPoint = z.object({ u: z.number(), v: z.number() })
export type MapPoint = z.infer<typeof MapPoint>

/**
 * An option's id for `choice` and `quiz`, a list of them for `rank` and for a `choice` of several,
 * a number for `scale`, a point for `place`, and the text for `words`.
 */
export const AnswerValue = z.union([z.string(), z.array(z.string()), z.number(), MapPoint])
export type AnswerValue = z.infer<typeof AnswerValue>

/** What goes with every reply to a guest. */
export const verdict = {
  /** Empty if it is stored and would survive the server being killed. */
  error: z.string(),
  /** The error as a word that a phone can translate: one of `Refusal`, or a newer one. */
  reason: z.optional(z.string()),
  /** It was good but could not be stored. Send it again in a moment. */
  retry: z.optional(z.boolean()),
}

export type Refusal = 'closed' | 'invalid' | 'filtered' | 'limit' | 'storage'

export const AnswerResponse = z.object({
  type: z.literal('AnswerResponse'),
  question: z.string(),
  /** The answer as it was sent, so that a guest who changed it can tell replies apart. */
  value: z.optional(AnswerValue),
  round: z.optional(z.number()),
  ...verdict,
})
export type AnswerResponse = z.infer<typeof AnswerResponse>
