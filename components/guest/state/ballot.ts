import * as z from 'zod/mini'
import { readStoredJson, writeStored } from '@/components/ui/storage'
import { AnswerValue, type AnswerResponse } from '@/lib/protocol/answer'
import type { GuestQuestion } from '@/lib/protocol/guest-state'

interface BallotAnswer {
  question: string
  round: number
  value: AnswerValue
}

type QuestionRound = Pick<GuestQuestion, 'id' | 'round'>
type Asked = QuestionRound & Pick<GuestQuestion, 'open' | 'answer'>

/**
 * A guest's answer on its way to being counted.
 *
 * One answer is sent, as often as it takes, until it gets a final reply. Replies come in order, so
 * however fast the guest taps, a reply to an earlier tap is never taken for that of a later one.
 */
export interface BallotState {
  online: boolean
  sending: BallotAnswer | null
  /** The latest tap, if it has to wait for `sending`. */
  queued: BallotAnswer | null
  counted: BallotAnswer | null
  /** The guest should be told that this one did not count. */
  missed: (BallotAnswer & { reason?: string }) | null
  shown: Asked | null
  /** How the question on show came to be asked a second time. */
  again: 'reopened' | 'restarted' | null
}

export type BallotEvent =
  | { type: 'tap'; answer: BallotAnswer }
  | { type: 'reply'; reply: AnswerResponse }
  | { type: 'question'; question: Asked | null }
  | { type: 'connection'; online: boolean }
  | { type: 'dismiss' }

export function createBallot(unacknowledged: BallotAnswer | null): BallotState {
  return {
    online: false,
    sending: unacknowledged,
    queued: null,
    counted: null,
    missed: null,
    shown: null,
    again: null,
  }
}

/** What the guest wants and the server has not confirmed. It must outlive the page. */
export function unacknowledged(ballot: BallotState): BallotAnswer | null {
  return ballot.queued ?? ballot.sending
}

export interface OwnAnswer {
  value: AnswerValue
  progress: 'held' | 'sending' | 'counted'
}

/** The answer to show as the guest's own, and how far it has come. */
export function ownAnswerTo(ballot: BallotState, question: QuestionRound): OwnAnswer | null {
  const pending = unacknowledged(ballot)
  if (isFor(pending, question)) {
    return { value: pending.value, progress: ballot.online ? 'sending' : 'held' }
  }
  const { counted } = ballot
  return isFor(counted, question) ? { value: counted.value, progress: 'counted' } : null
}

export function reduceBallot(ballot: BallotState, event: BallotEvent): BallotState {
  switch (event.type) {
    case 'tap':
      return tap({ ...ballot, missed: null }, event.answer)
    case 'reply':
      return settle(ballot, event.reply)
    case 'question':
      return follow(ballot, event.question)
    case 'connection':
      if (event.online) return { ...ballot, online: true }
      // No reply to the lost socket can come any more, so only the latest tap matters.
      return { ...ballot, online: false, sending: unacknowledged(ballot), queued: null }
    case 'dismiss':
      return { ...ballot, missed: null }
  }
}

function tap(ballot: BallotState, answer: BallotAnswer): BallotState {
  if (isSame(answer, ballot.sending ?? ballot.counted)) return { ...ballot, queued: null }
  if (ballot.sending && ballot.online) return { ...ballot, queued: answer }
  return { ...ballot, sending: answer }
}

function settle(ballot: BallotState, reply: AnswerResponse): BallotState {
  const { sending } = ballot
  if (!sending || reply.retry) return ballot
  const { question, round = sending.round, value = sending.value } = reply
  if (!isSame({ question, round, value }, sending)) return ballot

  const settled = { ...ballot, sending: ballot.queued, queued: null }
  if (reply.error === '') return { ...settled, counted: sending, missed: null }
  // An answer whose acknowledgement was lost is late the second time, yet it did count.
  if (isSame(sending, ballot.counted)) return settled
  return { ...settled, missed: { ...sending, reason: reply.reason } }
}

function follow(ballot: BallotState, question: Asked | null): BallotState {
  const { shown, missed } = ballot
  const counted =
    question && question.answer !== null
      ? { question: question.id, round: question.round, value: question.answer }
      : null

  const hadResult = shown?.open === false && isFor(missed, shown)
  const leftItsResult = hadResult && (question?.round !== shown.round || question.open)
  const outdated = leftItsResult || isSame(missed, counted)
  return {
    ...ballot,
    counted,
    shown: question,
    again: askedAgain(ballot, question),
    missed: outdated ? null : missed,
  }
}

function askedAgain({ shown, again }: BallotState, question: Asked | null): BallotState['again'] {
  if (!question || shown?.id !== question.id) return null
  if (shown.round !== question.round) return 'restarted'
  return question.open && !shown.open ? 'reopened' : again
}

export function isFor<A extends BallotAnswer>(
  answer: A | null,
  { id, round }: QuestionRound,
): answer is A {
  return answer?.question === id && answer.round === round
}

function isSame(a: BallotAnswer | null, b: BallotAnswer | null): boolean {
  if (!a || !b) return false
  const sameRound = a.question === b.question && a.round === b.round
  return sameRound && JSON.stringify(a.value) === JSON.stringify(b.value)
}

const StoredAnswer = z.object({
  code: z.string(),
  answer: z.object({ question: z.string(), round: z.number(), value: AnswerValue }),
})

export function recallAnswer(code: string): BallotAnswer | null {
  const stored = readStoredJson('answer', StoredAnswer)
  return stored?.code === code ? stored.answer : null
}

export function rememberAnswer(code: string, answer: BallotAnswer | null): void {
  if (answer) writeStored('answer', JSON.stringify({ code, answer }))
  else if (recallAnswer(code)) writeStored('answer', null)
}
