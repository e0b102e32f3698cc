// What the story's steps share: the shape of a step, and pure changes to a show's progress.
import type { Look } from '@/lib/protocol/look'
import { optionsOf, type Option, type Question } from '@/lib/protocol/question'
import type { Scene, Show } from '@/lib/protocol/show-file'
import type { BuiltChange, Progress, Round } from '@/lib/protocol/show-progress'
import type { Cue, TwinRequest } from '@/lib/protocol/twin'

/** A tour visits each place where a question has built. */
export type StoryLook = Look | { at: 'tour'; question: string }

export interface StoryStep {
  progress: Progress
  cues: Cue[]
  /** Where the camera goes after the cues. A step that has the field ends any look that is under way. */
  look?: StoryLook | undefined
  /** The scene's picture is cued anew, so a picture or a film that was on show goes. */
  clearsMedia?: boolean
  /** The show starts over, as for a new audience. */
  isFreshStart?: boolean
  /** Rounds that leave the progress but stay in the results. Others that leave are thrown away. */
  archived?: Round[]
}

export type StepResult = StoryStep | { error: string }

/** What the answers so far say. */
export interface RoundResults {
  winner(round: Round, tieBreak?: string | null): string | null
  /** What the answers do to the city. */
  driven(round: Round): TwinRequest[]
  /** What the answers build, if they are pieces. */
  built(round: Round): BuiltChange[] | undefined
  /** If the round gives points: how long after the asking the latest answer came, or -1. */
  lastScoredMs(round: Round): number | undefined
}

/** All that a step depends on, besides the progress. */
export interface StepContext {
  show: Show
  results: RoundResults
  /** On the show's clock. */
  now: number
  /** No guest has come yet, so a quiz's answer is shown to nobody. */
  isRoomEmpty?: boolean
  /** The city lacks something that the scene needs. */
  isPassedOver?: (scene: Scene) => boolean
}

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
): Pick<Round, 'open' | 'revealed' | 'winner' | 'picked' | 'timer' | 'built' | 'effect'> {
  const timer = countdown(question.seconds, now)
  const undecided = { winner: null, picked: false, built: undefined, effect: undefined }
  return { open: true, revealed: false, timer, ...undecided }
}

function isSameQuiz(a: Question, b: Question): boolean {
  const gist = (question: Question): string => {
    const labels = optionsOf(question).map(({ label }) => label)
    return JSON.stringify([
      question.id,
      question.prompt,
      'correct' in question && question.correct,
      labels,
    ])
  }
  return gist(a) === gist(b)
}

export const withNoCues = (progress: Progress): StoryStep => ({ progress, cues: [] })

export function sceneOf(show: Show, id: string | undefined): Scene | undefined {
  return show.scenes.find((scene) => scene.id === id)
}

/** The first scene stands in for one that the show no longer has. */
export function currentScene(show: Show, progress: Progress): Scene {
  return sceneOf(show, progress.scene) ?? show.scenes[0]
}

/** What a round's result does to the city, which is nothing before the reveal. */
export function resultCues(round: Round | undefined, results: RoundResults): Cue[] {
  if (!round?.revealed) return []
  if (round.built) return [{ type: 'PlanRequest', flush: false, changes: round.built, remove: [] }]
  return optionOf(round, round.winner)?.cues ?? results.driven(round)
}

/** The camera goes to what a round has built, unless its question says not to. */
export function resultLook(round: Round | undefined): StoryLook | undefined {
  const { question, revealed, built = [] } = round ?? {}
  const looks = question && 'look' in question && question.look && revealed && built.length > 0
  return looks ? { at: 'tour', question: question.id } : undefined
}

export function withNothingOpen(
  progress: Progress,
  context: StepContext,
  tieBreak?: string | null,
): Progress {
  const round = currentRound(progress)
  if (!round?.open) return progress
  const closed = { ...round, ...decided(round, tieBreak, context), open: false, timer: null }
  const built = context.results.built(round)
  return showing(progress, { ...closed, built, revealed: !round.question.hidden }, context.now)
}

/** A pick that was made at the close stands at the reveal, unless another is made. */
export function decided(
  round: Round,
  tieBreak: string | null | undefined,
  { results }: StepContext,
): Pick<Round, 'winner' | 'picked'> {
  // A round from before picks were noted has one if another than the first leader won.
  const { picked = round.winner !== results.winner(round) } = round
  const pick = tieBreak ?? (picked ? round.winner : null)
  const winner = results.winner(round, pick)
  return { winner, picked: winner !== null && winner === pick }
}

/** Notes that the room can see a quiz's answer, if it can. One that was closed by leaving it was not seen. */
export function withAnswerSeen(
  progress: Progress,
  { results, isRoomEmpty }: StepContext,
): Progress {
  const round = currentRound(progress)
  if (!round?.revealed || isRoomEmpty || round.spoiledAfterMs !== undefined) return progress
  const spoiledAfterMs = results.lastScoredMs(round)
  if (spoiledAfterMs === undefined) return progress
  return showing(progress, { ...round, spoiledAfterMs }, progress.changedAt)
}
