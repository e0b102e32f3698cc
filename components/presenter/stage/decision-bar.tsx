import type { ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Swatch } from '@/components/ui/swatch'
import { Key } from './key'
import type { Controls } from './use-controls'

interface DecisionBarProps {
  decision: NonNullable<Controls['decision']>
  isSettling: boolean
  onDecide: Controls['decide']
}

/** Takes the place of the buttons. It is no dialog, because a clicker must be able to answer it. */
export function DecisionBar({ decision, isSettling, onDecide }: DecisionBarProps): ReactElement {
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
