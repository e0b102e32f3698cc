import type { OptionView, QuestionView } from '@/lib/protocol/question-view'
import type { PresenterShowState, SceneOutline } from '@/lib/protocol/show-state'

/** `return` leaves a question from outside the show for the scene's own, still to be asked. */
export type Step = 'open' | 'close' | 'return' | 'next'

/** Where the show stands, as the controls need it. */
export interface Position {
  index: number
  scene: SceneOutline | undefined
  upcoming: SceneOutline | undefined
  /** Another client asked the question on show. */
  isOutsideQuestion: boolean
  /** The natural thing to do now. There is none before the start or after the last scene. */
  step: Step | null
}

export function positionOf(show: PresenterShowState): Position {
  const { question, scenes } = show
  const index = scenes.findIndex(({ id }) => id === show.scene.id)
  const scene = scenes[index]
  const upcoming = scenes[index + 1]
  const isOutsideQuestion = question !== null && question.id !== scene?.question?.id

  function step(): Step | null {
    if (show.code === null) return null
    if (question?.open) return 'close'
    if (scene?.question && !question) return 'open'
    if (scene?.question && isOutsideQuestion && scene.winner === null) return 'return'
    return upcoming ? 'next' : null
  }

  return { index, scene, upcoming, isOutsideQuestion, step: step() }
}

/** The options with the most votes. More than one is a tie; without answers there are none. */
export function leadersOf(question: QuestionView): OptionView[] {
  if (question.kind !== 'choice' && question.kind !== 'rank') return []
  const { options } = question
  const tally = question.tally ?? {}
  const most = Math.max(1, ...Object.values(tally))
  return options.filter(({ id }) => tally[id] === most)
}
