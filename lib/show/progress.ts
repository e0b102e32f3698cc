import type { Question, Scene, Show } from '@/lib/protocol/show-file'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import type { ShowRequest } from '@/lib/protocol/show-request'
import type { TwinRequest } from '@/lib/protocol/twin'

/** Ending replaces the whole session, so it is not a step within one. */
export type StepRequest = Exclude<ShowRequest, { action: 'end' }>

export interface Step {
  progress: Progress
  cues: TwinRequest[]
}

/** Says who wins the round on show, by the answers so far. */
export type Judge = (question: Question, tieBreak?: string | null) => string | null

export function firstStep(show: Show): Step {
  const [scene] = show.scenes
  return { progress: { scene: scene.id, rounds: [], current: null }, cues: scene.cues }
}

/** The first scene stands in for one that the show no longer has. */
export function currentScene(show: Show, progress: Progress): Scene {
  return show.scenes.find(({ id }) => id === progress.scene) ?? show.scenes[0]
}

export function currentRound({ rounds, current }: Progress): Round | undefined {
  return current === null ? undefined : rounds[current]
}

export function step(
  show: Show,
  progress: Progress,
  request: StepRequest,
  judge: Judge,
): Step | { error: string } {
  const scene = currentScene(show, progress)
  const at = show.scenes.indexOf(scene)
  const round = currentRound(progress)

  const enter = (target: Scene | undefined, error: string): Step | { error: string } =>
    target ? entered(closed(progress, judge), target) : { error }

  switch (request.action) {
    case 'next':
      return enter(show.scenes[at + 1], 'This is the last scene')
    case 'previous':
      return enter(show.scenes[at - 1], 'This is the first scene')
    case 'goto':
      return enter(
        show.scenes.find(({ id }) => id === request.scene),
        `The show has no scene "${request.scene}"`,
      )
    case 'open':
      if (round) return quietly(withRound(progress, { ...round, open: true, winner: null }))
      if (!scene.question) return { error: 'This scene has no question' }
      return quietly(asked(progress, scene.question, scene.id))
    case 'ask':
      // Sent twice, perhaps after a lost reply. Starting again would throw away answers.
      if (round?.open && isSame(round.question, request.question)) return quietly(progress)
      return quietly(asked(closed(progress, judge), request.question, null))
    case 'close': {
      if (!round?.open) return { error: 'No question is open' }
      const after = closed(progress, judge, request.tieBreak)
      return { progress: after, cues: winnerCues(currentRound(after)) }
    }
  }
}

const quietly = (progress: Progress): Step => ({ progress, cues: [] })

const isSame = (a: Question, b: Question): boolean => JSON.stringify(a) === JSON.stringify(b)

/** A scene whose question was decided comes back with its result. */
function entered({ rounds }: Progress, scene: Scene): Step {
  const decided = rounds.findIndex((round) => round.scene === scene.id)
  const progress = { scene: scene.id, rounds, current: decided < 0 ? null : decided }
  return { progress, cues: [...scene.cues, ...winnerCues(currentRound(progress))] }
}

function asked(progress: Progress, question: Question, scene: string | null): Progress {
  const rounds = [...progress.rounds, { question, scene, open: true, winner: null }]
  return { ...progress, rounds, current: rounds.length - 1 }
}

function closed(progress: Progress, judge: Judge, tieBreak?: string | null): Progress {
  const round = currentRound(progress)
  if (!round?.open) return progress
  return withRound(progress, { ...round, open: false, winner: judge(round.question, tieBreak) })
}

function withRound(progress: Progress, round: Round): Progress {
  const rounds = progress.rounds.map((old, at) => (at === progress.current ? round : old))
  return { ...progress, rounds }
}

function winnerCues(round: Round | undefined): TwinRequest[] {
  return round?.question.options.find(({ id }) => id === round.winner)?.cues ?? []
}
