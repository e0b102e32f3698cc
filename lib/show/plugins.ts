import {
  DIRECTOR_USER,
  type DirectedRoom,
  type Participant,
  type ShowContext,
  type ShowPlugin,
} from '@/lib/protocol/directed-room'
import { spelledOut, type ShowWords } from '@/lib/protocol/igloo'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { winnerOf } from '@/lib/protocol/question-text'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { HostShowState } from '@/lib/protocol/show-state'
import { localize } from '@/lib/protocol/text'
import { isForRoom, type Cue } from '@/lib/protocol/twin'
import type { ActiveShow } from './active-show'
import type { AudienceState } from './audience-state'
import { sceneOf } from './story/progress'

/** A show's plugins: the guide and the Igloo room. */
export class Plugins {
  constructor(
    private readonly all: readonly ShowPlugin[],
    /** Gets their replies to the show's own cues. */
    private readonly onReply: (reply: JsonObject) => void,
  ) {}

  intercept(sender: Participant, message: JsonObject): boolean {
    return this.all.some((plugin) => plugin.intercept(sender, message))
  }

  each(tell: (plugin: ShowPlugin) => void): void {
    this.all.forEach(tell)
  }

  /**
   * Call it before a step is taken, and what it returns after. That sends the step's Igloo cues, which
   * can then quote the vote and the guest of the scene that they follow.
   */
  prepareRoomCues(all: readonly Cue[], view: () => HostShowState): () => void {
    const cues = all.filter(isForRoom)
    if (cues.length === 0) return () => {}
    const before = wordsOf(view())
    const director: Participant = {
      user: DIRECTOR_USER,
      role: 'client',
      send: (reply) => isJsonObject(reply) && this.onReply(reply),
    }
    return () => {
      const now = wordsOf(view())
      const words = {
        ...now,
        winner: now.winner || before.winner,
        steering: now.steering || before.steering,
      }
      for (const cue of cues) {
        this.intercept(
          director,
          'command' in cue ? { ...cue, command: spelledOut(cue.command, words) } : cue,
        )
      }
    }
  }
}

export function pluginContext(
  room: DirectedRoom,
  active: ActiveShow,
  audience: AudienceState,
): ShowContext {
  return {
    room,
    show: () => active.show,
    scene: () => sceneOf(active.show, audience.run?.progress.scene),
    settings: () => active.settings,
    language: () => active.language,
    isBlackout: () => audience.run?.progress.blackout ?? false,
    approvedPost: (id) => audience.run?.posts.board.getShown(id, active.settings.approval)?.text,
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
