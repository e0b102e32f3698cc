// The results of the kinds that have options.
import type { ReactElement } from 'react'
import { counted, percent } from '@/components/presenter/format'
import { Thumbnail } from '@/components/presenter/media/thumbnail'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { Swatch } from '@/components/ui/swatch'
import { percentages, winnerOf } from '@/lib/protocol/question-text'
import type { OptionView, QuestionViewOf } from '@/lib/protocol/question-view'

/** More options than this go in two columns where there is room. */
const ONE_COLUMN = 6

interface OptionBarsProps {
  question: Pick<
    QuestionViewOf<'choice'>,
    'options' | 'tally' | 'answered' | 'revealed' | 'winner' | 'tie'
  >
  /** What the tally counts. */
  unit?: string
  /** The count that fills a row. It is the number of answers unless given. */
  fullCount?: number
  /** What the winning option is called. */
  winnerWord?: string
  /** By row: the figure before the label, and the one at the end. */
  places?: number[]
  shares?: string[]
}

/** Each row is its own bar, so that twelve options fit on a tablet. */
export function OptionBars(props: OptionBarsProps): ReactElement {
  const {
    question,
    unit = 'vote',
    fullCount = question.answered,
    winnerWord,
    places,
    shares,
  } = props
  const { options, tie } = question
  const winner = winnerOf(question)

  function verdictOf(id: string): string {
    if (id === winner) return winnerWord ?? (tie ? 'Won the tie' : 'Winner')
    return tie?.options.includes(id) ? 'Tied' : ''
  }

  return (
    <ul
      className={classNames(
        'grid gap-1.5',
        options.length > ONE_COLUMN && 'text-sm @xl:grid-cols-2',
      )}
    >
      {options.map(({ id, label, color, picture }, at) => {
        const count = question.tally?.[id] ?? 0
        const beaten = question.revealed && winner !== null && winner !== id
        return (
          <li
            key={id}
            className={classNames(
              'relative isolate flex items-center gap-2.5 overflow-hidden rounded-xl bg-night/50 px-3 py-1.5 tabular-nums roomy:py-2.5',
              beaten && 'text-muted',
            )}
          >
            <span
              className={classNames(
                'absolute inset-y-0 start-0 -z-10 transition-[width] duration-300',
                beaten ? 'opacity-12' : 'opacity-25',
              )}
              style={{ width: percent(count / Math.max(1, fullCount)), backgroundColor: color }}
            />
            {places && <span className="w-4 shrink-0 text-sm font-semibold">{places[at]}</span>}
            <Swatch color={color} />
            <Thumbnail picture={picture} className="-my-0.5 h-8 w-11" />
            <span className="min-w-0 flex-1 font-medium">
              <bdi className="me-2">{inReaderLanguage(label)}</bdi>
              <span className={classNames('text-xs whitespace-nowrap', !beaten && 'text-good')}>
                {verdictOf(id)}
              </span>
            </span>
            <span className="shrink-0 text-sm text-ink/75">{counted(count, unit)}</span>
            {shares && (
              <span className="w-12 shrink-0 text-end font-medium whitespace-nowrap">
                {shares[at]}
              </span>
            )}
          </li>
        )
      })}
    </ul>
  )
}

/** Each option's share of those who answered. */
export function voteShares(question: OptionBarsProps['question'], picksSeveral = false): string[] {
  const counts = question.options.map(({ id }) => question.tally?.[id] ?? 0)
  const shares = picksSeveral ? null : percentages(counts)
  if (shares) return shares.map((share) => `${share}%`)
  return counts.map((count) => {
    const exact = (100 * count) / Math.max(1, question.answered)
    return `${picksSeveral || Number.isInteger(exact) ? '' : '≈'}${Math.round(exact)}%`
  })
}

export function mostVoted({ options, tally }: OptionBarsProps['question']): OptionView[] {
  const most = Math.max(1, ...Object.values(tally ?? {}))
  return options.filter(({ id }) => tally?.[id] === most)
}
