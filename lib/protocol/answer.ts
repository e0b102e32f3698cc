import * as z from 'zod/mini'

/** From the map's north-west corner (0, 0) to its south-east corner (1, 1). */
export const MapPoint = z.object({ u: z.number(), v: z.number() })
export type MapPoint = z.infer<typeof MapPoint>

/** `[u, v]`. */
export const MapPair = z.tuple([z.number(), z.number()])
export type MapPair = z.infer<typeof MapPair>

/** One of a `build` question's pieces at a point, or for a wall or a bridge between two. */
export const PlacedPiece = z.union([
  z.object({ piece: z.string(), u: z.number(), v: z.number() }),
  z.object({ piece: z.string(), line: z.tuple([MapPair, MapPair]) }),
])
export type PlacedPiece = z.infer<typeof PlacedPiece>

/**
 * An option's id for `choice` and `quiz`, a list of them for `rank` and for a `choice` of several,
 * a number for `scale`, a point for `place`, a placed piece for `build`, and the text for `words`.
 */
export const AnswerValue = z.union([
  z.string(),
  z.array(z.string()),
  z.number(),
  PlacedPiece,
  MapPoint,
])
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

/** Why a place cannot take a piece. */
export type SitingRefusal =
  'water' | 'no-building' | 'no-way' | 'no-cars' | 'too-short' | 'too-long' | 'end-in-water'

export type Refusal = 'closed' | 'invalid' | 'filtered' | 'limit' | 'storage' | SitingRefusal

export const AnswerResponse = z.object({
  type: z.literal('AnswerResponse'),
  question: z.string(),
  /** The answer as it was sent, so that a guest who changed it can tell replies apart. */
  value: z.optional(AnswerValue),
  round: z.optional(z.number()),
  ...verdict,
})
export type AnswerResponse = z.infer<typeof AnswerResponse>
