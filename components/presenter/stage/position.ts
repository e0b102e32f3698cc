import type { PresenterShowState, SceneOutline } from '@/lib/protocol/show-state'

/** `return` leaves a question from outside the show for the scene's own, still to be asked. */
export type PresenterStep = 'open' | 'close' | 'reveal' | 'return' | 'next'

/** Where the show stands, as the controls need it. */
export interface Position {
  index: number
  scene: SceneOutline | undefined
  upcoming: SceneOutline | undefined
  /** The question on show was asked on the spot. */
  isOutsideQuestion: boolean
  /** The natural thing to do now. There is none before the start or after the last scene. */
  step: PresenterStep | null
}

export function positionOf(show: PresenterShowState): Position {
  const { question, scenes } = show
  const index = scenes.findIndex(({ id }) => id === show.scene.id)
  const scene = scenes[index]
  const upcoming = scenes.find(({ id }) => id === show.nextScene)
  const isOutsideQuestion = question !== null && question.id !== scene?.question?.id

  function step(): PresenterStep | null {
    if (show.code === null) return null
    if (question?.open) return 'close'
    if (question && !question.revealed) return 'reveal'
    if (scene?.question && !scene.asked) return question ? 'return' : 'open'
    return upcoming ? 'next' : null
  }

  return { index, scene, upcoming, isOutsideQuestion, step: step() }
}
