import { isForRoom, type Cue } from '@/lib/protocol/cue'
import { DIRECTOR_USER, type Participant } from '@/lib/protocol/directed-room'
import { spelledOut, type IglooRequest, type ShowWords } from '@/lib/protocol/igloo'
import { isJsonObject } from '@/lib/protocol/json'
import { winnerOf } from '@/lib/protocol/question-text'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { HostShowState } from '@/lib/protocol/show-state'
import { localize } from '@/lib/protocol/text'
import type { Performance } from './performance'
import type { Production } from './production'
import { hostView } from './views/stage'

/**
 * Call it before a step is taken, and what it returns after. A scene's cue can then quote the vote
 * and the guest of the scene that it follows.
 */
export function roomCuer(
  production: Production,
  performance: Performance,
  all: readonly Cue[],
): () => void {
  const cues = all.filter(isForRoom)
  if (cues.length === 0) return () => {}
  const before = wordsOf(hostView(production, performance))
  return () => {
    const now = wordsOf(hostView(production, performance))
    const winner = now.winner || before.winner
    send(production, cues, { ...now, winner, steering: now.steering || before.steering })
  }
}

/** Hands cues to the plugins as a presenter would, and shows the presenter what fails. */
function send(production: Production, cues: readonly IglooRequest[], words: ShowWords): void {
  const { plugins, hostErrors, publisher } = production
  const director: Participant = {
    user: DIRECTOR_USER,
    role: 'client',
    send(reply) {
      if (isJsonObject(reply) && hostErrors.note(reply)) publisher.operatorStateChanged()
    },
  }
  for (const cue of cues) {
    const request = 'command' in cue ? { ...cue, command: spelledOut(cue.command, words) } : cue
    plugins.some((member) => member.intercept(director, request))
  }
}

/** From the dome's view, which holds only text that has been approved. */
function wordsOf(view: HostShowState): ShowWords {
  const { code, scene, question, featured, steering, language } = view
  return {
    code,
    scene: localize(scene.title, [language]),
    winner: question?.revealed ? outcomeOf(question, language) : '',
    post: featured?.text ?? '',
    steering: steering?.name ?? '',
  }
}

/** A tie that ended level is all of its leaders. */
function outcomeOf(question: QuestionView, language: string): string {
  if (!('options' in question)) return ''
  const winner = winnerOf(question)
  return question.options
    .filter(({ id }) => (winner === null ? question.tie?.options.includes(id) : id === winner))
    .map(({ label }) => localize(label, [language]))
    .join(' / ')
}
