import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import { refused, type Reading } from '@/lib/show/verdict'
import type { CommonView, Sight } from './ballot-box'
import { OptionBox } from './option-box'

/** An option's id, or where several may be picked, a list in the question's order. */
type Picked = string | string[]

export class ChoiceBox extends OptionBox<QuestionOf<'choice'>, Picked> {
  read(sent: AnswerValue): Reading<Picked> {
    const { max } = this.question
    if (max === 1) return this.readOne(sent)
    const picked = this.readIds(sent)
    if ('error' in picked) return picked
    if (picked.value.length === 0 || picked.value.length > max) {
      return refused('invalid', `Pick from 1 to ${max} options`)
    }
    return { value: this.ids.filter((id) => picked.value.includes(id)) }
  }

  /** Of those who have answered, the part that picked it. */
  shareOf(option: string): number {
    return this.pointsOf(option) / Math.max(1, this.ballots.size)
  }

  view(common: CommonView, sight: Sight): QuestionView {
    const { max } = this.question
    return {
      ...common,
      kind: 'choice',
      ...this.optionsView(sight),
      ...this.tieView(common, sight),
      max,
    }
  }

  protected count(picked: Picked, change: number): void {
    for (const id of typeof picked === 'string' ? [picked] : picked) this.award(id, change)
  }
}
