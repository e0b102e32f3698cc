import { ListOrdered } from 'lucide-react'
import type { ReactElement } from 'react'
import { placesOf, rankedOptions } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import type { DashboardKind } from './kind'
import { mostVoted, OptionBars } from './option-bars'

export const rank: DashboardKind<'rank'> = {
  name: 'Ranking',
  Icon: ListOrdered,
  about: 'Guests put the options in order.',
  preview: () => 'Guests put these in order.',
  LiveResults: RankResults,
  PastResults: RankResults,
  leaders: mostVoted,
}

function RankResults({ question }: { question: QuestionViewOf<'rank'> }): ReactElement {
  const options = rankedOptions(question)
  const points = options.map(({ id }) => question.tally?.[id] ?? 0)
  return (
    <OptionBars
      question={{ ...question, options }}
      unit="point"
      fullCount={Math.max(...points)}
      places={placesOf(points)}
    />
  )
}
