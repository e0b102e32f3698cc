import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { RandomSource } from '@/lib/show/random'
import { refused, type ParsedInput } from '@/lib/show/verdict'
import { type CommonView, type Visibility, OptionBox } from './ballot-box'

/** A Borda count: an option gets a point for each one that a guest puts below it. */
export class RankBox extends OptionBox<QuestionOf<'rank'>, string[]> {
  protected override readonly measure = 'points'

  read(sent: AnswerValue): ParsedInput<string[]> {
    const order = this.readIds(sent)
    if ('error' in order || order.value.length === this.question.options.length) return order
    return refused('invalid', 'Put all the options in order')
  }

  view(common: CommonView, visibility: Visibility): QuestionView {
    return { ...this.optionsView(common, visibility), kind: 'rank' }
  }

  simulate(random: RandomSource): () => AnswerValue {
    return this.simulateOrder(random)
  }

  protected count(order: string[], change: number): void {
    for (const [at, id] of order.entries()) this.award(id, change * (order.length - 1 - at))
  }
}
