import type { GuestShowState } from '@/lib/protocol/guest-state'
import type { Legend } from '@/lib/protocol/legend'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { Role } from '@/lib/protocol/relay'
import type { Scene } from '@/lib/protocol/show-file'
import type { Round } from '@/lib/protocol/show-progress'
import { isDirectors } from '@/lib/show/effects/overlay'
import { currentScene } from '@/lib/show/story/step'
import type { Situation } from './situation'

type CommonState = Pick<
  GuestShowState,
  'type' | 'title' | 'guests' | 'scene' | 'legend' | 'city' | 'rehearsal'
>

export function commonView(situation: Situation): CommonState {
  return {
    type: 'ShowState',
    title: situation.repertoire.show.title,
    guests: situation.guests.count,
    scene: sceneView(sceneOnStage(situation)),
    legend: legendOf(situation),
    city: situation.options.cityInfo.version,
    rehearsal: situation.rehearsal !== undefined,
  }
}

export function sceneView({ id, title, text, lobby }: Scene): CommonState['scene'] {
  return { id, title, text, lobby }
}

/** The director's own layers do not count: which of them show would give away the votes. */
export function legendOf(situation: Situation): Legend | null {
  const { projector, options } = situation
  const legends = projector.twin.layers
    .filter((layer) => layer.opacity > 0 && !isDirectors(layer))
    .flatMap((layer) => ('raster' in layer && options.cityInfo.legendOf(layer.raster)) || [])
  return sceneOnStage(situation).legend ?? legends.at(-1) ?? null
}

export function questionView(situation: Situation, role: Role): QuestionView | null {
  const { performance, guests, repertoire, clock } = situation
  const round = performance?.round
  if (!round) return null

  const { question, open, revealed, timer } = round
  const box = performance.polls.boxOf(round)
  const results = maySeeResults(round, role)
  const common = {
    id: question.id,
    round: round.number,
    prompt: question.prompt,
    open,
    revealed,
    answered: box.ballots.size,
    timer: timer && { totalMs: timer.totalMs, leftMs: Math.max(0, timer.closesAt - clock.time) },
    winner: results ? round.winner : null,
  }
  return box.view(common, {
    results,
    isPresenter: role === 'client',
    approval: repertoire.settings.approval,
    picked: round.picked,
    spoiled: round.spoiledAfterMs !== undefined,
    leaders: () => performance.polls.scoreboard.leaders(guests),
  })
}

function maySeeResults({ question, revealed }: Round, role: Role): boolean {
  if (revealed || role === 'client') return true
  return role === 'host' && !question.hidden && question.kind !== 'quiz'
}

function sceneOnStage({ repertoire: { show }, performance }: Situation): Scene {
  return performance ? currentScene(show, performance.progress) : show.scenes[0]
}
