import { Trophy } from 'lucide-react'
import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { TextField } from '@/components/presenter/editor/form/fields'
import { field } from '@/components/presenter/editor/form/form'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { placesOf } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import type { DashboardKind, LiveResultsProps } from './kind'
import { OptionBars, voteShares } from './option-bars'

export const quiz: DashboardKind<'quiz'> = {
  name: 'Quiz',
  Icon: Trophy,
  about: 'One answer is correct, and there is a leaderboard.',
  preview: () => 'Guests pick one, against the clock.',
  LiveResults: QuizResults,
  PastResults: QuizBars,
  closingWarning: 'Once the answer is shown, the quiz gives no more points.',
  correct: { of: ({ correct }) => correct, set: (question, correct) => ({ ...question, correct }) },
  Settings: ({ question }) => (
    <TextField
      label="Explanation"
      placeholder="Shown with the answer"
      text={field(question, 'explanation')}
    />
  ),
}

function QuizBars({ question }: { question: QuestionViewOf<'quiz'> }): ReactElement {
  return <OptionBars question={question} winnerWord="Correct" shares={voteShares(question)} />
}

function QuizResults({ question, show }: LiveResultsProps<'quiz'>): ReactElement {
  // The state names a winner only after the close, but the presenter should know it all along.
  const written = show.scenes.find(({ id }) => id === show.scene.id)?.question
  const correct = written?.kind === 'quiz' && written.id === question.id ? written.correct : null
  const explanation = inReaderLanguage(question.explanation ?? '')
  const leaders = question.revealed ? (question.leaders ?? []) : []
  const places = placesOf(leaders.map(({ points }) => points))

  return (
    <div className="flex flex-col gap-3">
      <QuizBars question={{ ...question, winner: question.winner ?? correct }} />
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
            <span className="text-muted tabular-nums">{points.toLocaleString('en')}</span>
          </li>
        ))}
      </ol>
    </div>
  )
}
