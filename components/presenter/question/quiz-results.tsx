import type { ReactElement } from 'react'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { OptionResults } from './option-results'

export function QuizResults({ question }: { question: QuestionViewOf<'quiz'> }): ReactElement {
  const explanation = inReaderLanguage(question.explanation ?? '')
  const leaders = question.revealed ? (question.leaders ?? []) : []

  return (
    <div className="flex flex-col gap-3">
      <OptionResults question={question} />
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
            <span className={at === 0 ? 'font-semibold text-glow' : 'text-muted'}>{at + 1}</span>
            <bdi className="truncate">{name}</bdi>
            <span className="text-muted tabular-nums">{points}</span>
          </li>
        ))}
      </ol>
    </div>
  )
}
