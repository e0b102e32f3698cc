import type { ShowContext } from '@/lib/protocol/show-plugin'
import { sceneOf } from './story/step'
import type { Situation } from './views/situation'

export function contextOf(situation: Situation): ShowContext {
  const { stage, repertoire } = situation
  return {
    room: stage,
    show: () => repertoire.show,
    scene: () => sceneOf(repertoire.show, situation.performance?.progress.scene),
    settings: () => repertoire.settings,
    isBlackout: () => situation.performance?.progress.blackout ?? false,
    approvedPost: (id) =>
      situation.performance?.posts.board.getShown(id, repertoire.settings.approval)?.text,
  }
}
