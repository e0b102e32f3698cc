// All that a guest can send to the director. Phones import only the types.
import * as z from 'zod'
import { AnswerValue, PlacedPiece } from './answer'
import { REACTIONS, type Reaction } from './participation'

export const GuestRequest = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('AnswerRequest'),
    question: z.string(),
    value: AnswerValue,
    /** Keeps a resent answer out of a question that has since been reset. */
    round: z.int().optional(),
  }),
  /** Asks what a piece of the open `build` question would be at a place. Nothing is stored. */
  z.object({ type: z.literal('PreviewRequest'), question: z.string(), value: PlacedPiece }),
  /** It gets no reply. */
  z.object({
    type: z.literal('ReactionRequest'),
    reaction: z.enum(Object.keys(REACTIONS) as Reaction[]),
  }),
  /** The guest makes up `key`, so that sending a post again adds nothing. */
  z.object({ type: z.literal('PostRequest'), key: z.string().min(1).max(64), text: z.string() }),
  z.object({ type: z.literal('UpvoteRequest'), post: z.string(), up: z.boolean().default(true) }),
  /** From the guest who has been handed the marker. It gets no reply. */
  z.object({ type: z.literal('SteerRequest'), u: z.number(), v: z.number() }),
])
export type GuestRequest = z.infer<typeof GuestRequest>
export type AnswerRequest = Extract<GuestRequest, { type: 'AnswerRequest' }>
export type PreviewRequest = Extract<GuestRequest, { type: 'PreviewRequest' }>
