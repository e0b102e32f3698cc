import type { Cue } from '@/lib/protocol/cue'
import type { Scene, Show } from '@/lib/protocol/show-file'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import type { TwinRequest } from '@/lib/protocol/twin'
import { currentRound, optionOf, showing } from './rounds'

export interface Step {
  progress: Progress
  cues: Cue[]
  /** Rounds that leave the progress but stay in the results. Others that leave are thrown away. */
  shelved?: Round[]
}

export type Outcome = Step | { error: string }

/** What the answers so far say. */
export interface Judge {
  winner(round: Round, tieBreak?: string | null): string | null
  /** What a scale's median does to the city. */
  driven(round: Round): TwinRequest[]
  /** How long after the asking the latest answer came, or -1. */
  lastAnswerMs(round: Round): number
}

/** All that a step depends on, besides the progress. */
export interface Setting {
  show: Show
  judge: Judge
  /** On the show's clock. */
  now: number
  /** No guest has come yet, so a quiz's answer is shown to nobody. */
  isRoomEmpty?: boolean
}

export const quietly = (progress: Progress): Step => ({ progress, cues: [] })

export function sceneOf(show: Show, id: string | undefined): Scene | undefined {
  return show.scenes.find((scene) => scene.id === id)
}

/** The first scene stands in for one that the show no longer has. */
export function currentScene(show: Show, progress: Progress): Scene {
  return sceneOf(show, progress.scene) ?? show.scenes[0]
}

/** What a round's result does to the city, which is nothing before the reveal. */
export function resultCues(round: Round | undefined, judge: Judge): Cue[] {
  if (!round?.revealed) return []
  return optionOf(round, round.winner)?.cues ?? judge.driven(round)
}

export function withNothingOpen(
  progress: Progress,
  setting: Setting,
  tieBreak?: string | null,
): Progress {
  const round = currentRound(progress)
  if (!round?.open) return progress
  const closed = { ...round, ...decided(round, tieBreak, setting), open: false, timer: null }
  return showing(progress, { ...closed, revealed: !round.question.hidden }, setting.now)
}

/** A pick that was made at the close stands at the reveal, unless another is made. */
export function decided(
  round: Round,
  tieBreak: string | null | undefined,
  { judge }: Setting,
): Pick<Round, 'winner' | 'picked'> {
  // A round from before picks were noted has one if another than the first leader won.
  const { picked = round.winner !== judge.winner(round) } = round
  const pick = tieBreak ?? (picked ? round.winner : null)
  const winner = judge.winner(round, pick)
  return { winner, picked: winner !== null && winner === pick }
}

/** Notes that the room can see a quiz's answer, if it can. One that was closed by leaving it was not seen. */
export function withAnswerSeen(progress: Progress, { judge, isRoomEmpty }: Setting): Progress {
  const round = currentRound(progress)
  const isSeen = round?.revealed && round.question.kind === 'quiz' && !isRoomEmpty
  if (!isSeen || round.spoiledAfterMs !== undefined) return progress
  return showing(
    progress,
    { ...round, spoiledAfterMs: judge.lastAnswerMs(round) },
    progress.changedAt,
  )
}
