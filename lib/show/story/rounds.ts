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

export function withoutCues(question: Question): Question {
  if (!('options' in question)) return question
  return { ...question, options: question.options.map((option) => ({ ...option, cues: [] })) }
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
  const round: Round = { number, question, scene, askedAt: now, ...opening(question, now) }
  const givesItAway = (earlier: Round): boolean =>
    earlier.spoiledAfterMs !== undefined && isSameQuiz(earlier.question, question)
  if (progress.rounds.some(givesItAway)) round.spoiledAfterMs = -1
  const rounds = [...progress.rounds, round]
  return { ...progress, rounds, current: number, nextRound: number + 1, changedAt: now }
}

export function reopened(progress: Progress, round: Round, now: number): Progress {
  return showing(progress, { ...round, ...opening(round.question, now) }, now)
}

/** Puts a changed round in the place of its old self, and on show. */
export function showing(progress: Progress, round: Round, now: number): Progress {
  const rounds = progress.rounds.map((old) => (old.number === round.number ? round : old))
  return { ...progress, rounds, current: round.number, changedAt: now }
}

function opening(
  question: Question,
  now: number,
): Pick<Round, 'open' | 'revealed' | 'winner' | 'picked' | 'timer'> {
  const timer = countdown(question.seconds, now)
  return { open: true, revealed: false, winner: null, picked: false, timer }
}

function isSameQuiz(a: Question, b: Question): boolean {
  const gist = (question: Question): string | undefined =>
    question.kind === 'quiz'
      ? JSON.stringify([
          question.id,
          question.prompt,
          question.correct,
          question.options.map(({ label }) => label),
        ])
      : undefined
  return gist(a) === gist(b)
}
