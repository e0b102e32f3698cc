import { ArrowLeft, ArrowRight, CirclePlay, CircleStop, Eye, Undo2 } from 'lucide-react'
import type { MouseEvent, ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { DecisionBar } from './decision-bar'
import { Key } from './key'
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
