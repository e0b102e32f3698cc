// The life of a round, as pure changes to a show's progress.
import { optionsOf, type Option, type Question } from '@/lib/protocol/question'
import type { Scene } from '@/lib/protocol/show-file'
import type { Progress, Round } from '@/lib/protocol/show-progress'

export function currentRound({ rounds, current }: Progress): Round | undefined {
  return current === null ? undefined : rounds.findLast(({ number }) => number === current)
}

/** The asking of the scene's own question, if it has had one. */
export function roundOfScene({ rounds }: Progress, scene: Scene): Round | undefined {
  return rounds.findLast(
    (round) => round.scene === scene.id && round.question.id === scene.question?.id,
  )
}

export function optionOf({ question }: Round, id: string | null): Option | undefined {
  return optionsOf(question).find((option) => option.id === id)
}

export function countdown(seconds: number | null | undefined, now: number): Round['timer'] {
  if (!seconds) return null
  const totalMs = Math.round(seconds * 1000)
  return { totalMs, closesAt: now + totalMs }
}

export function asked(
  progress: Progress,
  { question, scene }: { question: Question; scene: string | null },
  now: number,
): Progress {
  const number = progress.nextRound
  const round = { number, question, scene, askedAt: now, ...opening(question, now) }
  const rounds = [...progress.rounds, round]
  return { ...progress, rounds, current: number, nextRound: number + 1, changedAt: now }
}

export function reopened(progress: Progress, round: Round, now: number): Progress {
  return showing(progress, { ...round, ...opening(round.question, now) }, now)
}

export function closed(round: Round, winner: string | null): Round {
  return { ...round, open: false, revealed: !round.question.hidden, timer: null, winner }
}

/** Puts a changed round in the place of its old self, and on show. */
export function showing(progress: Progress, round: Round, now: number): Progress {
  const rounds = progress.rounds.map((old) => (old.number === round.number ? round : old))
  return { ...progress, rounds, current: round.number, changedAt: now }
}

function opening(
  question: Question,
  now: number,
): Pick<Round, 'open' | 'revealed' | 'winner' | 'timer'> {
  return { open: true, revealed: false, winner: null, timer: countdown(question.seconds, now) }
}
