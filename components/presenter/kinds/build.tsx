import { Blocks } from 'lucide-react'
import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import type { DashboardKind } from './kind'

export const build: DashboardKind<'build'> = {
  name: 'Build',
  Icon: Blocks,
  about: 'Guests place a piece on the map, and the favourites are built.',
  preview: () => 'Guests pick a piece and place it on the map.',
  LiveResults: BuildResults,
  PastResults: BuildResults,
}

function BuildResults({ question }: { question: QuestionViewOf<'build'> }): ReactElement {
  return <Hint>{`${question.answered} placed, ${question.builtCount ?? 0} built`}</Hint>
}
