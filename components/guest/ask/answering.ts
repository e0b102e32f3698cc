import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionView, QuestionViewOf } from '@/lib/protocol/question-view'
import type { Choice } from '@/components/guest/state/ballot'

/** What the controls of each kind of question are given. */
export interface Answering<Kind extends QuestionView['kind']> {
  question: QuestionViewOf<Kind>
  choice: Choice | null
  /** Takes the place of the kind's own hint. */
  hint?: string
  onAnswer: (value: AnswerValue) => void
}
