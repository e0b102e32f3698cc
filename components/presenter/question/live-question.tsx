import type { ReactElement } from 'react'
import { leadersOf } from '@/components/presenter/stage/position'
import type { DeskProps } from '@/components/presenter/use-presenter'
import type { QuestionView } from '@/lib/protocol/question-view'
import { OptionResults } from './option-results'
import { PlaceResults } from './place-results'
import { QuestionCard } from './question-card'
import { QuestionTools } from './question-tools'
import { QuizResults } from './quiz-results'
import { ScaleResults } from './scale-results'
import { WordResults } from './word-results'

export interface QuestionProps extends DeskProps {
  question: QuestionView
}

export function LiveQuestion({
  isOutside,
  ...props
}: QuestionProps & { isOutside: boolean }): ReactElement {
  const { question, show } = props
  const { answered, open } = question
  // Those who answered and then left are no longer guests, yet their answers count.
  const turnout = (
    <>
      {isOutside && <span className="@max-lg:sr-only">Asked on the spot · </span>}
      <span className="text-base font-semibold text-ink">{answered}</span> of{' '}
      {Math.max(show.guests, answered)} answered
    </>
  )

  return (
    <QuestionCard
      question={question}
      status={statusOf(props)}
      open={open}
      aside={turnout}
      tools={<QuestionTools key={question.round} {...props} />}
    >
      <Results {...props} />
    </QuestionCard>
  )
}

function statusOf({ question, show }: QuestionProps): string {
  if (question.open && leadersOf(question).length > 1) return 'Open, tied'
  if (question.open) return show.questionHidden ? 'Open, results hidden' : 'Open'
  if (!question.revealed) return 'Closed, results hidden'
  if ('tie' in question && question.tie) return 'Closed on a tie'
  return question.answered === 0 ? 'Closed with no answers' : 'Closed'
}

function Results({ question, ...desk }: QuestionProps): ReactElement {
  switch (question.kind) {
    case 'choice':
    case 'rank':
      return <OptionResults question={question} />
    case 'quiz':
      return <QuizResults question={question} show={desk.show} />
    case 'scale':
      return <ScaleResults question={question} />
    case 'place':
      return <PlaceResults question={question} token={desk.presenter.token} />
    case 'words':
      return <WordResults question={question} {...desk} />
  }
}
