import type { AnswerResponse, Refusal } from '@/lib/protocol/answer'

/** How a guest's request went. */
export type RequestResult = Pick<AnswerResponse, 'error' | 'reason' | 'retry'>

/** What a guest sent, in the form that is stored, or why it will not do. */
export type ParsedInput<Value> = { value: Value } | RequestResult

export const STORED: RequestResult = { error: '' }

export const refused = (reason: Refusal, error: string): RequestResult => ({ error, reason })

export const notStored = (what: string): RequestResult => ({
  ...refused('storage', `The ${what} could not be stored. Try again`),
  retry: true,
})
