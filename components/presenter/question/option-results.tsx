import type { ReactElement } from 'react'
import { counted, percent } from '@/components/presenter/format'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { Swatch } from '@/components/ui/swatch'
import { percentages, placesOf, rankedOptions, winnerOf } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'

/** More options than this go in two columns where there is room. */
const ONE_COLUMN = 6

type Voted = QuestionViewOf<'choice' | 'quiz' | 'rank'>

/** Each row is its own bar, so that twelve options fit on a tablet. */
export function OptionResults({ question }: { question: Voted }): ReactElement {
  const { kind, tie, answered } = question
  const winner = winnerOf(question)
  const tally = question.tally ?? {}
  const options = question.kind === 'rank' ? rankedOptions(question) : question.options
  const whole = Math.max(1, ...(kind === 'rank' ? Object.values(tally) : [answered]))
  const counts = options.map(({ id }) => tally[id] ?? 0)
  const places = placesOf(counts)
  const picksSeveral = question.kind === 'choice' && question.max > 1
  const shares = picksSeveral ? null : percentages(counts)

  function shareAt(at: number): string {
    if (shares) return `${shares[at]}%`
    const exact = (100 * (counts[at] ?? 0)) / whole
    return `${picksSeveral || Number.isInteger(exact) ? '' : '≈'}${Math.round(exact)}%`
  }

  function verdictOf(id: string): string {
    if (id === winner) return kind === 'quiz' ? 'Correct' : tie ? 'Won the tie' : 'Winner'
    return tie?.options.includes(id) ? 'Tied' : ''
  }

  return (
    <>
      <ul
        className={classNames(
          'grid gap-1.5',
          options.length > ONE_COLUMN && 'text-sm @xl:grid-cols-2',
        )}
      >
        {options.map(({ id, label, color }, at) => {
          const count = tally[id] ?? 0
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
                style={{ width: percent(count / whole), backgroundColor: color }}
              />
              {kind === 'rank' && (
                <span className="w-4 shrink-0 text-sm font-semibold">{places[at]}</span>
              )}
              <Swatch color={color} />
              <span className="min-w-0 flex-1 font-medium">
                <bdi className="me-2">{inReaderLanguage(label)}</bdi>
                <span className={classNames('text-xs whitespace-nowrap', !beaten && 'text-good')}>
                  {verdictOf(id)}
                </span>
              </span>
              <span className="shrink-0 text-sm text-ink/75">
                {counted(count, kind === 'rank' ? 'point' : 'vote')}
              </span>
              {kind !== 'rank' && (
                <span className="w-12 shrink-0 text-end font-medium whitespace-nowrap">
                  {shareAt(at)}
                </span>
              )}
            </li>
          )
        })}
      </ul>
      {picksSeveral && (
        <p className="mt-2 text-xs text-muted">
          Each guest can pick several, so the shares need not add up to 100%.
        </p>
      )}
    </>
  )
}
