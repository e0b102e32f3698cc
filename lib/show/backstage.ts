import type { Backstage } from '@/lib/protocol/crew'
import { sceneOf } from './story/step'
import type { Situation } from './views/situation'

export function backstageOf(situation: Situation): Backstage {
  const { stage, repertoire } = situation
  return {
    stage,
    show: () => repertoire.show,
    scene: () => sceneOf(repertoire.show, situation.performance?.progress.scene),
    settings: () => repertoire.settings,
    isBlackout: () => situation.performance?.progress.blackout ?? false,
    approvedPost: (id) =>
      situation.performance?.posts.board.getShown(id, repertoire.settings.approval)?.text,
  }
}
