import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import { refused, type Reading } from '@/lib/show/verdict'
import type { CommonView, Sight } from './ballot-box'
import { OptionBox } from './option-box'

/** A Borda count: an option gets a point for each one that a guest puts below it. */
export class RankBox extends OptionBox<QuestionOf<'rank'>, string[]> {
  read(sent: AnswerValue): Reading<string[]> {
    const order = this.readIds(sent)
    if ('error' in order || order.value.length === this.question.options.length) return order
    return refused('invalid', 'Put all the options in order')
  }

  view(common: CommonView, sight: Sight): QuestionView {
    return { ...common, kind: 'rank', ...this.optionsView(sight), ...this.tieView(common, sight) }
  }

  protected count(order: string[], change: number): void {
    for (const [at, id] of order.entries()) this.award(id, change * (order.length - 1 - at))
  }
}
