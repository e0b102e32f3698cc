import * as z from 'zod/mini'

export const AnswerRequest = z.object({
  type: z.literal('AnswerRequest'),
  question: z.string(),
  value: z.string(),
})
export type AnswerRequest = z.infer<typeof AnswerRequest>

/** With an empty `error`, the answer is counted and would survive the server being killed. */
export const AnswerResponse = z.object({
  type: z.literal('AnswerResponse'),
  question: z.string(),
  /** The answer that this is about, so that a guest who changed it can tell replies apart. */
  value: z.optional(z.string()),
  error: z.string(),
  /** The answer was good but could not be stored. Send it again in a moment. */
  retry: z.optional(z.boolean()),
})
export type AnswerResponse = z.infer<typeof AnswerResponse>
