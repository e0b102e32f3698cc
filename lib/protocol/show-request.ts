import * as z from 'zod'
import { Question } from './show-file'

const type = z.literal('ShowRequest')

export const ShowRequest = z.discriminatedUnion('action', [
  z.object({ type, action: z.literal('next') }),
  z.object({ type, action: z.literal('previous') }),
  z.object({ type, action: z.literal('goto'), scene: z.string() }),
  /** Opens the scene's question, or reopens the closed question on show with its answers kept. */
  z.object({ type, action: z.literal('open') }),
  /** Opens a question that need not be in the show. */
  z.object({ type, action: z.literal('ask'), question: Question }),
  /** `tieBreak` wins if it shares the lead. Otherwise the earliest listed leader does. */
  z.object({ type, action: z.literal('close'), tieBreak: z.string().nullish() }),
  /** Sends this audience away and returns to the first scene with a new code. */
  z.object({ type, action: z.literal('end') }),
])
export type ShowRequest = z.infer<typeof ShowRequest>

export const ShowResponse = z.object({ type: z.literal('ShowResponse'), error: z.string() })
export type ShowResponse = z.infer<typeof ShowResponse>
