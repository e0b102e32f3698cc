import type { ReactElement } from 'react'
import type { OptionView, Tally } from '@/lib/protocol/question-view'
import { classNames } from './class-names'
import { inReaderLanguage } from './reader-language'

/** More options than this go in two columns, inside a container that is wide enough. */
const ONE_COLUMN = 6

interface TallyBarsProps {
  options: OptionView[]
  tally: Tally
  /** The other options are dimmed. */
  winner: string | null
  /** A word to put beside one option. */
  tag: { option: string | null; text: string }
  /** Puts each option's number of votes into words. Without it, only shares are shown. */
  describeVotes?: (votes: number) => string
}

/** One bar an option. It takes its text size from its parent. */
export function TallyBars({
  options,
  tally,
  winner,
  tag,
  describeVotes,
}: TallyBarsProps): ReactElement {
  const total = Object.values(tally).reduce((sum, votes) => sum + votes, 0)

  return (
    <ul
      className={classNames(
        'grid items-end gap-x-8 gap-y-[1em]',
        options.length > ONE_COLUMN && 'text-sm @2xl:grid-cols-2',
      )}
    >
      {options.map(({ id, label, color }) => {
        const votes = tally[id] ?? 0
        const percent = total === 0 ? 0 : (100 * votes) / total
        const beaten = winner !== null && winner !== id
        return (
          <li key={id} className={beaten ? 'text-muted' : 'font-medium'}>
            <div className="mb-[0.45em] flex items-baseline gap-3 leading-snug tabular-nums">
              <span className="min-w-0 flex-1 wrap-anywhere">
                <bdi className="mr-2">{inReaderLanguage(label)}</bdi>
                {tag.option === id && <Tag text={tag.text} />}
              </span>
              {describeVotes && (
                <span className="shrink-0 text-sm font-normal text-muted">
                  {describeVotes(votes)}
                </span>
              )}
              <span className="min-w-[2.6em] shrink-0 text-end">{Math.round(percent)}%</span>
            </div>
            <Bar percent={percent} color={color} dim={beaten} />
          </li>
        )
      })}
    </ul>
  )
}

function Tag({ text }: { text: string }): ReactElement {
  return (
    <span className="inline-block rounded-full bg-glow/12 px-2 py-0.5 align-[0.1em] text-xs font-medium text-glow">
      {text}
    </span>
  )
}

function Bar(props: { percent: number; color: string; dim: boolean }): ReactElement {
  return (
    <div className="h-[0.55em] overflow-hidden rounded-full bg-raised">
      <div
        className={classNames(
          'h-full origin-left animate-grow rounded-full transition-[width,opacity] duration-300',
          props.dim && 'opacity-45',
        )}
        style={{ width: `${props.percent}%`, backgroundColor: props.color }}
      />
    </div>
  )
}
