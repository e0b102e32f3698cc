import type { ReactElement } from 'react'
import { idsIn } from '@/components/guest/answer-values'
import { useStrings } from '@/components/guest/language/use-strings'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { percentages, rankedOptions, winnerOf } from '@/lib/protocol/question-text'
import { Card, Tag, type Revealed } from './parts'

/** One bar an option, by the share of those who answered that picked it. */
export function TallyBars({ question, answer }: Revealed<'choice' | 'quiz'>): ReactElement {
  const strings = useStrings()
  const winner = winnerOf(question)
  const options = rankedOptions(question)
  const counts = options.map(({ id }) => question.tally?.[id] ?? 0)
  const picksSeveral = question.kind === 'choice' && question.max > 1
  // Where percentages would not add up to 100, the counts say it better.
  const figures = (picksSeveral ? null : percentages(counts))?.map(strings.percent)

  return (
    <Card>
      <ul className="grid gap-4">
        {options.map(({ id, label, color }, at) => {
          const count = counts[at] ?? 0
          const percent = (100 * count) / Math.max(1, question.answered)
          const beaten = winner !== null && winner !== id
          return (
            <li key={id} className={beaten ? 'text-muted' : 'font-medium'}>
              <div className="mb-2 flex items-baseline gap-3 leading-snug">
                <span className="min-w-0 flex-1">
                  <bdi>{inReaderLanguage(label)}</bdi>{' '}
                  {idsIn(answer).includes(id) && <Tag>{strings.result.ownPick}</Tag>}
                </span>
                <span className="shrink-0 tabular-nums">
                  {figures?.[at] ?? strings.result.total(count)}
                </span>
              </div>
              <div className="h-2 overflow-hidden rounded-full bg-raised">
                <div
                  className={classNames(
                    'h-full origin-left animate-grow rounded-full',
                    beaten && 'opacity-45',
                  )}
                  style={{ width: `${percent}%`, backgroundColor: color }}
                />
              </div>
            </li>
          )
        })}
      </ul>
      {picksSeveral && <p className="mt-4 text-sm text-muted">{strings.result.severalPicks}</p>}
    </Card>
  )
}
