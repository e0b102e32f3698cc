import { ArrowLeft, ArrowRight, CirclePlay, CircleStop, RotateCcw, Undo2 } from 'lucide-react'
import type { MouseEvent, ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import type { PresenterShowState } from '@/lib/protocol/show-state'
import type { Position } from './position'
import type { Controls } from './use-controls'

const VOTE_ACTIONS = {
  open: { label: 'Open vote', Icon: CirclePlay, step: 'open' },
  close: { label: 'Close vote', Icon: CircleStop, step: 'close' },
  reopen: { label: 'Reopen vote', Icon: RotateCcw, step: 'open' },
} as const

interface TransportProps {
  show: PresenterShowState
  position: Position
  controls: Controls
  disabled: boolean
}

/** Every button keeps its place, and the one for the natural next step is lit. */
export function Transport({ show, position, controls, disabled }: TransportProps): ReactElement {
  const { step } = position
  const vote = voteAction(show, position)

  function pressVote(event: MouseEvent): void {
    // The second half of a double click would undo the first.
    if (vote && event.detail <= 1) controls.take(vote.step)
  }

  return (
    <footer className="grid grid-cols-2 items-center gap-3 border-t border-line/70 bg-panel/60 px-5 pt-3 pb-safe sm:grid-cols-[1fr_auto_1fr]">
      <Button
        size="large"
        disabled={disabled || position.index <= 0}
        onClick={controls.back}
        className="sm:w-44"
      >
        <ArrowLeft className="size-5 shrink-0 max-sm:hidden" />
        Previous
      </Button>
      <div className="col-span-2 grid gap-3 max-sm:order-first sm:col-span-1 lg:grid-flow-col">
        {vote && (
          <Button
            size="large"
            tone={step === vote.step ? 'primary' : 'secondary'}
            disabled={disabled}
            onClick={pressVote}
            className="sm:w-56 md:w-64"
          >
            <vote.Icon className="size-5" />
            {vote.label}
          </Button>
        )}
        {step === 'return' && (
          <Button
            size="large"
            tone="primary"
            disabled={disabled}
            onClick={() => controls.take(step)}
          >
            <Undo2 className="size-5" />
            Back to the scene
          </Button>
        )}
        {!vote && <KeyHint />}
      </div>
      <Button
        size="large"
        tone={step === 'next' ? 'primary' : 'secondary'}
        disabled={disabled || !position.upcoming}
        onClick={() => controls.take('next')}
        className="sm:w-44 sm:justify-self-end"
      >
        Next
        <ArrowRight className="size-5 shrink-0 max-sm:hidden" />
      </Button>
    </footer>
  )
}

function voteAction(
  { question }: PresenterShowState,
  { scene }: Position,
): (typeof VOTE_ACTIONS)[keyof typeof VOTE_ACTIONS] | null {
  if (question) return question.open ? VOTE_ACTIONS.close : VOTE_ACTIONS.reopen
  return scene?.question ? VOTE_ACTIONS.open : null
}

function KeyHint(): ReactElement {
  return (
    <p className="text-sm text-muted max-md:hidden">
      <kbd className="me-2 rounded-md border border-line px-1.5 py-0.5 font-sans">→</kbd>
      or a clicker presses the lit button
    </p>
  )
}
