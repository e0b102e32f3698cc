import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { WordQueue } from '@/components/presenter/panels/text-queue'
import type { DeskProps } from '@/components/presenter/use-presenter'
import type { QuestionViewOf } from '@/lib/protocol/question-view'

const MOST_SHOWN = 24
const MOST_WAITING = 6

export function WordResults({
  question,
  ...desk
}: DeskProps & { question: QuestionViewOf<'words'> }): ReactElement {
  const cloud = (question.cloud ?? []).slice(0, MOST_SHOWN)
  const commonest = cloud[0]?.count ?? 1

  return (
    <div className="flex flex-col gap-3">
      <WordQueue {...desk} approval="pending" most={MOST_WAITING} />
      {cloud.length === 0 && <Hint>The cloud is empty so far.</Hint>}
      <ul aria-label="Word cloud" className="flex flex-wrap items-baseline gap-x-4 empty:hidden">
        {cloud.map(({ text, count }) => (
          <li
            key={text}
            className="font-display font-medium"
            style={{ fontSize: `${0.85 + (0.9 * count) / commonest}rem` }}
          >
            <bdi>{text}</bdi> <span className="font-sans text-xs text-muted">{count}</span>
          </li>
        ))}
      </ul>
    </div>
  )
}
