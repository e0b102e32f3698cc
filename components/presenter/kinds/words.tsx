import { WholeWord } from 'lucide-react'
import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { NumberField } from '@/components/presenter/editor/form/fields'
import { field } from '@/components/presenter/editor/form/form'
import { WordQueue } from '@/components/presenter/panels/text-queue'
import type { DashboardKind, LiveResultsProps } from './kind'

export const words: DashboardKind<'words'> = {
  name: 'Words',
  Icon: WholeWord,
  about: 'Guests write a few words for a word cloud.',
  preview: () => 'Guests write a few words.',
  LiveResults: WordCloud,
  PastResults: ({ question }) => (
    <ul aria-label="Words" className="flex flex-wrap gap-2">
      {question.cloud?.map(({ text, count }) => (
        <li key={text} className="rounded-full bg-raised px-3.5 py-1.5 font-medium">
          <bdi>{text}</bdi> <span className="text-sm text-muted">{count}</span>
        </li>
      ))}
    </ul>
  ),
  Settings: ({ question }) => (
    <NumberField
      label="Longest answer"
      unit="characters"
      whole
      number={field(question, 'maxLength')}
    />
  ),
}

const MOST_SHOWN = 24
const MOST_WAITING = 6

function WordCloud({ question, ...common }: LiveResultsProps<'words'>): ReactElement {
  const cloud = (question.cloud ?? []).slice(0, MOST_SHOWN)
  const commonest = cloud[0]?.count ?? 1

  return (
    <div className="flex flex-col gap-3">
      <WordQueue {...common} approval="pending" most={MOST_WAITING} />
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
