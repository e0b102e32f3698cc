import type { ReactElement, ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { Swatch } from '@/components/ui/swatch'
import { TallyBars } from '@/components/ui/tally-bars'
import { optionsOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { SceneOutline } from '@/lib/protocol/show-state'
import type { Text } from '@/lib/protocol/text'
import { leadersOf } from './position'

export function VotePreview({
  question,
}: {
  question: NonNullable<SceneOutline['question']>
}): ReactElement {
  return (
    <Card prompt={question.prompt} status="Ready to open">
      <ul className="flex flex-wrap gap-2">
        {optionsOf(question).map(({ id, label, color }) => (
          <li key={id} className="flex items-center gap-2.5 rounded-xl bg-raised px-3.5 py-2">
            <Swatch color={color ?? 'currentColor'} />
            <bdi>{inReaderLanguage(label)}</bdi>
          </li>
        ))}
      </ul>
    </Card>
  )
}

interface LiveVoteProps {
  question: QuestionView
  guests: number
  isOutside: boolean
}

export function LiveVote({ question, guests, isOutside }: LiveVoteProps): ReactElement {
  const { prompt, winner, answered, open } = question
  // Those who answered and then left are no longer guests, yet their answers count.
  const turnout = (
    <>
      <span className="font-semibold text-ink">{answered}</span> of {Math.max(guests, answered)}{' '}
      answered
    </>
  )

  return (
    <Card prompt={prompt} status={statusOf(question)} aside={turnout} open={open}>
      <TallyBars
        options={'options' in question ? question.options : []}
        tally={('tally' in question && question.tally) || {}}
        winner={winner}
        tag={{ option: winner, text: 'Winner' }}
        describeVotes={(votes) => (votes === 1 ? '1 vote' : `${votes} votes`)}
      />
      {isOutside && (
        <p className="mt-4 text-sm text-muted">Asked from another device, outside the show.</p>
      )}
    </Card>
  )
}

function statusOf(question: QuestionView): string {
  if (question.open) return leadersOf(question).length > 1 ? 'Voting · tied' : 'Voting'
  return question.answered === 0 ? 'Closed with no answers' : 'Closed'
}

interface CardProps {
  prompt: Text
  status: string
  aside?: ReactNode
  open?: boolean
  children: ReactNode
}

function Card({ prompt, status, aside, open, children }: CardProps): ReactElement {
  return (
    <section
      aria-label="Vote"
      className={classNames(
        '@container rounded-3xl border bg-panel p-5 transition-colors xl:p-7 xl:text-lg',
        open ? 'border-glow/50' : 'border-line',
      )}
    >
      <div className="flex items-center justify-between gap-4">
        <p
          role="status"
          className={classNames(
            'flex items-center gap-2 eyebrow',
            open ? 'text-glow' : 'text-muted',
          )}
        >
          {open && <span className="size-2 animate-pulse rounded-full bg-glow" />}
          {status}
        </p>
        <p className="text-muted tabular-nums">{aside}</p>
      </div>
      <h2 className="mt-2 mb-5 font-display text-xl font-medium xl:text-2xl">
        <bdi>{inReaderLanguage(prompt)}</bdi>
      </h2>
      {children}
    </section>
  )
}
