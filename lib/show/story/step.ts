import type { Cue } from '@/lib/protocol/cue'
import type { Scene, Show } from '@/lib/protocol/show-file'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import type { TwinRequest } from '@/lib/protocol/twin'
import { closed, currentRound, optionOf, showing } from './rounds'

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
}

/** All that a step depends on, besides the progress. */
export interface Setting {
  show: Show
  judge: Judge
  /** Milliseconds since 1970. */
  now: number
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
  { judge, now }: Setting,
  tieBreak?: string | null,
): Progress {
  const round = currentRound(progress)
  if (!round?.open) return progress
  return showing(progress, closed(round, judge.winner(round, tieBreak)), now)
}
