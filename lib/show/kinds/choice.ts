import type { AnswerValue } from '@/lib/protocol/answer'
import type { Layer } from '@/lib/protocol/layer'
import type { Proposal } from '@/lib/protocol/plan'
import type { QuestionOf } from '@/lib/protocol/question'
import { optionColor } from '@/lib/protocol/question-text'
import type { QuestionView } from '@/lib/protocol/question-view'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import { isForDome } from '@/lib/protocol/twin'
import type { RandomSource } from '@/lib/show/random'
import { refused, type ParsedInput } from '@/lib/show/verdict'
import { applyRequests, type TwinState } from '@/lib/twin/state'
import { OptionBox, type CommonView, type Visibility } from './ballot-box'

/** Finer changes of opacity cannot be seen, and need not be sent. */
const FADE_STEPS = 100

/** An option's id, or where several may be picked, a list in the question's order. */
type Picked = string | string[]

export class ChoiceBox extends OptionBox<QuestionOf<'choice'>, Picked> {
  read(sent: AnswerValue): ParsedInput<Picked> {
    const { max } = this.question
    if (max === 1) return this.readOne(sent)
    const picked = this.readIds(sent)
    if ('error' in picked) return picked
    if (picked.value.length === 0 || picked.value.length > max) {
      return refused('invalid', `Pick from 1 to ${max} options`)
    }
    return { value: this.ids.filter((id) => picked.value.includes(id)) }
  }

  view(common: CommonView, visibility: Visibility): QuestionView {
    return { ...this.optionsView(common, visibility), kind: 'choice', max: this.question.max }
  }

  simulate(random: RandomSource): () => AnswerValue {
    const order = this.simulateOrder(random)
    return () => order().slice(0, 1 + Math.floor(random() * this.question.max))
  }

  /** The layers that each option would bring to the city, as strong as its share of the votes. */
  override fadingLayers(scene: TwinState): Layer[] {
    if (!this.question.fade) return []
    return this.question.options.flatMap(({ id, cues }, at) => {
      const share = this.shareOf(id)
      return applyRequests(scene, cues.filter(isForDome))
        .layers.filter((layer) => !scene.layers.includes(layer))
        .map((layer) => ({
          ...layer,
          id: `${DIRECTOR_ID_PREFIX}fade-${at}-${layer.id}`,
          opacity: Math.round(layer.opacity * share * FADE_STEPS) / FADE_STEPS,
        }))
    })
  }

  /** The changes that each option would make, as strong as its share of the votes. */
  override proposals(scene: TwinState): Proposal[] {
    if (!this.question.fade) return []
    const standing = new Set(scene.plan)
    return this.question.options.flatMap((option, at) => {
      const strength = Math.round(this.shareOf(option.id) * FADE_STEPS) / FADE_STEPS
      return applyRequests(scene, option.cues.filter(isForDome))
        .plan.filter((change) => !standing.has(change))
        .map((change, number) => ({
          ...change,
          id: `${DIRECTOR_ID_PREFIX}rival-${at}-${number}`,
          strength,
          color: optionColor(option, at),
        }))
    })
  }

  private shareOf(option: string): number {
    return this.pointsOf(option) / Math.max(1, this.ballots.size)
  }

  protected count(picked: Picked, change: number): void {
    for (const id of typeof picked === 'string' ? [picked] : picked) this.award(id, change)
  }
}
