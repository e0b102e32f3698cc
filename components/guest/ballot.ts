import type { AnswerResponse } from '@/lib/protocol/answer'
import type { GuestQuestion } from '@/lib/protocol/guest-state'

export interface Answer {
  question: string
  value: string
}

/**
 * A guest's answer on its way to being counted.
 *
 * One answer is sent, as often as it takes, until it gets a final reply. Replies come in order, so
 * however fast the guest taps, a reply to an earlier tap is never taken for that of a later one.
 */
export interface Ballot {
  online: boolean
  sending: Answer | null
  /** The latest tap, if it has to wait for `sending`. */
  queued: Answer | null
  counted: Answer | null
  /** The guest should be told that this one did not count. */
  missed: Answer | null
  /** The question whose result is on show. */
  resultOf: string | null
}

export type BallotEvent =
  | { type: 'tap'; answer: Answer }
  | { type: 'reply'; reply: AnswerResponse }
  | { type: 'question'; question: Pick<GuestQuestion, 'id' | 'open' | 'answer'> | null }
  | { type: 'connection'; online: boolean }
  | { type: 'dismiss' }

export function createBallot(unacknowledged: Answer | null): Ballot {
  return {
    online: false,
    sending: unacknowledged,
    queued: null,
    counted: null,
    missed: null,
    resultOf: null,
  }
}

/** What the guest wants and the server has not confirmed. It must outlive the page. */
export function unacknowledged(ballot: Ballot): Answer | null {
  return ballot.queued ?? ballot.sending
}

export interface Choice {
  value: string
  progress: 'held' | 'sending' | 'counted'
}

/** The option to mark as the guest's own, and how far it has come. */
export function choiceFor(ballot: Ballot, question: string): Choice | null {
  const pending = unacknowledged(ballot)
  if (pending?.question === question) {
    return { value: pending.value, progress: ballot.online ? 'sending' : 'held' }
  }
  const { counted } = ballot
  return counted?.question === question ? { value: counted.value, progress: 'counted' } : null
}

export function reduceBallot(ballot: Ballot, event: BallotEvent): Ballot {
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

function tap(ballot: Ballot, answer: Answer): Ballot {
  if (isSame(answer, ballot.sending ?? ballot.counted)) return { ...ballot, queued: null }
  if (ballot.sending && ballot.online) return { ...ballot, queued: answer }
  return { ...ballot, sending: answer }
}

function settle(ballot: Ballot, reply: AnswerResponse): Ballot {
  const { sending } = ballot
  if (!sending || reply.retry) return ballot
  const about = { question: reply.question, value: reply.value ?? sending.value }
  if (!isSame(about, sending)) return ballot

  const settled = { ...ballot, sending: ballot.queued, queued: null }
  if (reply.error === '') return { ...settled, counted: sending, missed: null }
  // An answer whose acknowledgement was lost is late the second time, yet it did count.
  return isSame(sending, ballot.counted) ? settled : { ...settled, missed: sending }
}

function follow(
  ballot: Ballot,
  question: Pick<GuestQuestion, 'id' | 'open' | 'answer'> | null,
): Ballot {
  const counted =
    question && question.answer !== null ? { question: question.id, value: question.answer } : null
  const resultOf = question && !question.open ? question.id : null

  const { missed } = ballot
  const leftItsResult = missed?.question === ballot.resultOf && resultOf !== ballot.resultOf
  const outdated = leftItsResult || isSame(missed, counted)
  return { ...ballot, counted, resultOf, missed: outdated ? null : missed }
}

function isSame(a: Answer | null, b: Answer | null): boolean {
  return a !== null && b !== null && a.question === b.question && a.value === b.value
}
