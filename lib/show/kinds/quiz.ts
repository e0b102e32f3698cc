import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { RandomSource } from '@/lib/show/random'
import type { ParsedInput } from '@/lib/show/verdict'
import {
  type Ballot,
  type CommonView,
  type ExportContext,
  type ExportedAnswer,
  type Visibility,
  OptionBox,
} from './ballot-box'

const FOR_BEING_RIGHT = 500
const FOR_BEING_QUICK = 500
/** Of simulated guests. */
const SHARE_WHO_KNOW = 0.5

export class QuizBox extends OptionBox<QuestionOf<'quiz'>, string> {
  read(sent: AnswerValue): ParsedInput<string> {
    return this.readOne(sent)
  }

  override winner(): string {
    return this.question.correct
  }

  override tie(): undefined {}

  override scoreFor({ value, afterMs }: Ballot<string>): number {
    const { correct, seconds } = this.question
    if (value !== correct) return 0
    const timeLeft = Math.max(0, 1 - afterMs / (seconds * 1000))
    return FOR_BEING_RIGHT + Math.round(FOR_BEING_QUICK * timeLeft)
  }

  view(common: CommonView, visibility: Visibility): QuestionView {
    const { correct, explanation } = this.question
    return {
      ...this.optionsView(common, visibility),
      kind: 'quiz',
      winner: visibility.results ? correct : null,
      explanation: visibility.results ? explanation : null,
      leaders: visibility.results ? visibility.leaders() : null,
      ...(common.open && visibility.spoiled && { spoiled: true }),
    }
  }

  simulate(random: RandomSource): () => AnswerValue {
    const order = this.simulateOrder(random)
    return () => (random() < SHARE_WHO_KNOW ? this.question.correct : order().slice(0, 1))
  }

  override describe(value: string, context: ExportContext): ExportedAnswer {
    return {
      ...super.describe(value, context),
      status: value === this.question.correct ? 'correct' : 'wrong',
    }
  }

  protected count(id: string, change: number): void {
    this.award(id, change)
  }
}
