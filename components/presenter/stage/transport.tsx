import { ArrowLeft, ArrowRight, CirclePlay, CircleStop, Eye, Undo2 } from 'lucide-react'
import type { MouseEvent, ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Swatch } from '@/components/ui/swatch'
import type { Position } from './position'
import type { Controls } from './use-controls'

const QUESTION_STEPS = {
  open: { label: 'Open question', Icon: CirclePlay },
  close: { label: 'Close question', Icon: CircleStop },
  reveal: { label: 'Reveal results', Icon: Eye },
  return: { label: 'Back to the scene', Icon: Undo2 },
}

interface TransportProps {
  position: Position
  controls: Controls
  disabled: boolean
}

/** Every button keeps its place, and the one for the natural next step is lit. */
export function Transport(props: TransportProps): ReactElement {
  const { decision, isSettling, decide } = props.controls
  return (
    <footer
      // The second half of a double click on Previous would go back two scenes.
      onClickCapture={(event: MouseEvent) => event.detail === 2 && event.stopPropagation()}
      className="@container sticky bottom-0 z-10 border-t border-line/70 bg-panel px-4 pt-3 pb-safe [grid-area:transport] **:aria-disabled:opacity-75 max-sm:order-last"
    >
      <p className="pointer-events-none absolute bottom-full left-1/2 mb-2 hidden -translate-x-1/2 rounded-full border border-line bg-raised px-4 py-1.5 text-sm whitespace-nowrap group-has-[[type=search]:focus]/desk:block">
        The clicker rests while you type. <Key>Enter</Key> wakes it.
      </p>
      {decision ? (
        <DecisionBar decision={decision} isSettling={isSettling} onDecide={decide} />
      ) : (
        <Steps {...props} />
      )}
    </footer>
  )
}

function Steps({
  position: { step, index, upcoming },
  controls,
  disabled,
}: TransportProps): ReactElement {
  const middle = step === null || step === 'next' ? null : { step, ...QUESTION_STEPS[step] }

  return (
    <div className="grid grid-cols-2 items-center gap-3 @xl:grid-cols-[1fr_auto_1fr]">
      <Button
        size="large"
        disabled={disabled || index <= 0}
        onClick={controls.back}
        className="@xl:w-40"
      >
        <ArrowLeft className="size-5 shrink-0" />
        Previous
      </Button>
      {middle ? (
        <Button
          size="large"
          tone="primary"
          disabled={disabled}
          aria-disabled={controls.isSettling}
          onClick={() => controls.take(middle.step)}
          className="@max-xl:order-first @max-xl:col-span-2 @xl:w-60 @3xl:w-72"
        >
          <middle.Icon className="size-5 shrink-0" />
          {middle.label}
        </Button>
      ) : (
        <p className="text-sm text-muted @max-xl:hidden">
          <Key>→</Key> or a clicker presses the lit button
        </p>
      )}
      <Button
        size="large"
        tone={step === 'next' ? 'primary' : 'secondary'}
        disabled={disabled || !upcoming}
        aria-disabled={controls.isSettling}
        onClick={() => controls.take('next')}
        className="@xl:w-40 @xl:justify-self-end"
      >
        Next
        <ArrowRight className="size-5 shrink-0" />
      </Button>
    </div>
  )
}

interface DecisionBarProps {
  decision: NonNullable<Controls['decision']>
  isSettling: boolean
  onDecide: Controls['decide']
}

/** Takes the place of the buttons. It is no dialog, because a clicker must be able to answer it. */
function DecisionBar({ decision, isSettling, onDecide }: DecisionBarProps): ReactElement {
  const { title, text, choices, lit } = decision
  return (
    <div role="group" aria-label={title} className="flex animate-rise flex-col gap-3">
      <div className="flex flex-wrap items-baseline justify-between gap-x-4 gap-y-1 text-sm text-muted">
        <p role="alert">
          <strong className="me-2 font-display text-xl font-medium text-ink">{title}</strong> {text}
        </p>
        <p>
          <Key>←</Key> moves the light, <Key>→</Key> presses it
        </p>
      </div>
      <div className="flex max-h-[30dvh] flex-wrap gap-2 overflow-y-auto">
        {choices.map((choice) => (
          <Button
            key={choice.key}
            size="large"
            tone={choice === lit ? 'primary' : 'secondary'}
            aria-disabled={isSettling}
            aria-current={choice === lit}
            onClick={() => onDecide(choice)}
            className="flex-auto wrap-anywhere -outline-offset-2"
          >
            {choice.color && (
              <span className="flex rounded-full ring-2 ring-night">
                <Swatch color={choice.color} />
              </span>
            )}
            <bdi>{choice.text}</bdi>
          </Button>
        ))}
      </div>
    </div>
  )
}

function Key({ children }: { children: string }): ReactElement {
  return (
    <kbd className="me-0.5 rounded-md border border-line px-1.5 py-0.5 font-sans">{children}</kbd>
  )
}
