import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { Reading } from '@/lib/show/verdict'
import type { Ballot, CommonView, Sight } from './ballot-box'
import { OptionBox } from './option-box'

const FOR_BEING_RIGHT = 500
const FOR_BEING_QUICK = 500

export class QuizBox extends OptionBox<QuestionOf<'quiz'>, string> {
  read(sent: AnswerValue): Reading<string> {
    return this.readOne(sent)
  }

  override winner(): string {
    return this.question.correct
  }

  scoreFor({ value, afterMs }: Ballot<string>): number {
    const { correct, seconds } = this.question
    if (value !== correct) return 0
    const timeLeft = Math.max(0, 1 - afterMs / (seconds * 1000))
    return FOR_BEING_RIGHT + Math.round(FOR_BEING_QUICK * timeLeft)
  }

  view(common: CommonView, sight: Sight): QuestionView {
    const { correct, explanation } = this.question
    return {
      ...common,
      kind: 'quiz',
      ...this.optionsView(sight),
      winner: sight.results ? correct : null,
      explanation: sight.results ? explanation : null,
      leaders: sight.results ? sight.leaders() : null,
      ...(common.open && sight.spoiled && { spoiled: true }),
    }
  }

  protected count(id: string, change: number): void {
    this.award(id, change)
  }
}
