import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { placesOf } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import type { PresenterShowState } from '@/lib/protocol/show-state'
import { OptionResults } from './option-results'

interface QuizResultsProps {
  question: QuestionViewOf<'quiz'>
  show: PresenterShowState
}

export function QuizResults({ question, show }: QuizResultsProps): ReactElement {
  // The state names a winner only after the close, but the presenter should know it all along.
  const written = show.scenes.find(({ id }) => id === show.scene.id)?.question
  const correct = written?.kind === 'quiz' && written.id === question.id ? written.correct : null
  const explanation = inReaderLanguage(question.explanation ?? '')
  const leaders = question.revealed ? (question.leaders ?? []) : []
  const places = placesOf(leaders.map(({ points }) => points))

  return (
    <div className="flex flex-col gap-3">
      <OptionResults question={{ ...question, winner: question.winner ?? correct }} />
      {question.spoiled && (
        <Hint>The room has seen the answer, so new answers earn no points.</Hint>
      )}
      {explanation && !question.open && (
        <p dir="auto" className="text-sm text-muted">
          {explanation}
        </p>
      )}
      <ol aria-label="Leaderboard" className="flex flex-wrap gap-1.5 text-sm empty:hidden">
        {leaders.map(({ name, points }, at) => (
          <li
            key={at}
            className="flex max-w-full gap-2 rounded-full bg-raised px-3 py-1 whitespace-nowrap"
          >
            <span className={places[at] === 1 ? 'font-semibold text-glow' : 'text-muted'}>
              {places[at]}
            </span>
            <bdi className="truncate">{name}</bdi>
            <span className="text-muted tabular-nums">{points}</span>
          </li>
        ))}
      </ol>
    </div>
  )
}
