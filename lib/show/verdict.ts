import type { AnswerResponse, Refusal } from '@/lib/protocol/answer'

/** How a guest's request went. */
export type Verdict = Pick<AnswerResponse, 'error' | 'reason' | 'retry'>

/** What a guest sent, in the form that is stored, or why it will not do. */
export type Reading<Value> = { value: Value } | Verdict

export const STORED: Verdict = { error: '' }

export const refused = (reason: Refusal, error: string): Verdict => ({ error, reason })

export const notStored = (what: string): Verdict => ({
  ...refused('storage', `The ${what} could not be stored. Try again`),
  retry: true,
})
