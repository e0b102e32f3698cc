import { Eraser, EyeOff, RotateCcw, Timer, TimerOff } from 'lucide-react'
import type { ReactElement } from 'react'
import { ConfirmButton } from '@/components/presenter/controls/confirm-button'
import { counted, stopwatch } from '@/components/presenter/format'
import type { LiveResultsProps } from '@/components/presenter/kinds/kind'
import { dashboardKind, leadersOf } from '@/components/presenter/kinds/table'
import { QuestionEffect } from '@/components/presenter/plan/figures'
import { useSince } from '@/components/presenter/stage/clocks'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import type { QuestionKind } from '@/lib/protocol/question'
import { QuestionCard } from './question-card'

type QuestionProps = LiveResultsProps<QuestionKind>

export function LiveQuestion({
  isOutside,
  ...props
}: QuestionProps & { isOutside: boolean }): ReactElement {
  const { question, show } = props
  const { answered, open } = question
  const { LiveResults } = dashboardKind(question.kind)
  // Those who answered and then left are no longer guests, yet their answers count.
  const turnout = (
    <>
      {isOutside && <span className="@max-lg:sr-only">Asked on the spot · </span>}
      <span className="text-base font-semibold text-ink">{answered}</span> of{' '}
      {Math.max(show.guests, answered)} answered
    </>
  )

  return (
    <QuestionCard
      question={question}
      status={statusOf(props)}
      open={open}
      aside={turnout}
      tools={<QuestionTools key={question.round} {...props} />}
    >
      <LiveResults {...props} />
      <QuestionEffect effect={question.effect} />
    </QuestionCard>
  )
}

function statusOf({ question, show }: QuestionProps): string {
  if (question.open && leadersOf(question).length > 1) return 'Open, tied'
  if (question.open) return show.questionHidden ? 'Open, results hidden' : 'Open'
  if (!question.revealed) return 'Closed, results hidden'
  if ('tie' in question && question.tie) return 'Closed on a tie'
  return question.answered === 0 ? 'Closed with no answers' : 'Closed'
}

const MORE_SECONDS = 30
const LONGEST_SECONDS = 3600
const HURRY_SECONDS = 5

/** All that can be done with the question on show, but for the steps that the lit button takes. */
function QuestionTools(props: QuestionProps): ReactElement {
  const { presenter, question } = props
  const { command } = presenter
  const confirmation = {
    title: 'Start the question over?',
    text: `This throws away ${counted(question.answered, 'answer')} and opens it again. It cannot be undone.`,
    goAhead: 'Throw the answers away',
  }

  return (
    <>
      {question.open ? (
        <Countdown {...props} />
      ) : (
        <>
          <Button tone="quiet" onClick={() => command({ action: 'open' })}>
            <RotateCcw className="size-4" />
            Reopen
          </Button>
          <Button tone="quiet" onClick={() => command({ action: 'dismiss' })}>
            <EyeOff className="size-4" />
            Dismiss
          </Button>
        </>
      )}
      <ConfirmButton
        tone="quiet"
        className="ms-auto"
        confirmation={confirmation}
        onConfirm={() => command({ action: 'reset' })}
      >
        <Eraser className="size-4" />
        Reset
      </ConfirmButton>
    </>
  )
}

function Countdown({ presenter, show, question: { timer } }: QuestionProps): ReactElement {
  const since = useSince(show.receivedAt)
  const closeIn = (seconds: number | null): void => presenter.command({ action: 'timer', seconds })

  if (!timer) {
    return (
      <Button tone="quiet" onClick={() => closeIn(MORE_SECONDS)}>
        <Timer className="size-4" />
        Close in {MORE_SECONDS} s
      </Button>
    )
  }

  const left = Math.ceil(Math.max(0, timer.leftMs - since) / 1000)
  return (
    <>
      <p
        role="timer"
        aria-label="Time left"
        className={classNames(
          'px-3 text-xl font-medium tabular-nums',
          left <= HURRY_SECONDS ? 'text-bad' : 'text-glow',
        )}
      >
        {stopwatch(left)}
      </p>
      <Button tone="quiet" onClick={() => closeIn(Math.min(LONGEST_SECONDS, left + MORE_SECONDS))}>
        <Timer className="size-4" />
        Add {MORE_SECONDS} s
      </Button>
      <Button tone="quiet" aria-label="Stop the countdown" onClick={() => closeIn(null)}>
        <TimerOff className="size-4" />
        Stop
      </Button>
    </>
  )
}
