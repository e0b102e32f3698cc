import type { ReactElement } from 'react'
import { idsIn } from '@/components/guest/answer-values'
import { useStrings } from '@/components/guest/language/use-strings'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { rankedOptions } from '@/lib/protocol/question-text'
import { Card, Tag, type Revealed } from './parts'

/** One bar an option, by the share of those who answered that picked it. */
export function TallyBars({ question, answer }: Revealed<'choice' | 'quiz'>): ReactElement {
  const strings = useStrings()
  const { tally, winner, answered } = question

  return (
    <Card>
      <ul className="grid gap-4">
        {rankedOptions(question).map(({ id, label, color }) => {
          const percent = (100 * (tally?.[id] ?? 0)) / Math.max(1, answered)
          const beaten = winner !== null && winner !== id
          return (
            <li key={id} className={beaten ? 'text-muted' : 'font-medium'}>
              <div className="mb-2 flex items-baseline gap-3 leading-snug">
                <span className="min-w-0 flex-1">
                  <bdi>{inReaderLanguage(label)}</bdi>{' '}
                  {idsIn(answer).includes(id) && <Tag>{strings.result.ownPick}</Tag>}
                </span>
                <span className="shrink-0 tabular-nums">
                  {strings.percent(Math.round(percent))}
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
    </Card>
  )
}
