import type { ReactElement } from 'react'

interface CompareSwitchProps {
  before: boolean
  disabled?: boolean
  onSwitch: (before: boolean) => void
}

const SIDE = 'grid h-full place-items-center rounded-[0.6rem] px-3 transition-colors'

/** One button, so that a press anywhere on it flips the dome without a look at the screen. */
export function CompareSwitch({ before, disabled, onSwitch }: CompareSwitchProps): ReactElement {
  return (
    <button
      type="button"
      role="switch"
      aria-label="Show the city before the plan"
      aria-checked={before}
      disabled={disabled}
      onClick={() => onSwitch(!before)}
      className="flex h-11 shrink-0 cursor-pointer touch-manipulation rounded-xl border border-line p-0.5 text-sm font-medium text-muted -outline-offset-2 select-none disabled:opacity-40"
    >
      <span className={`${SIDE} ${before ? 'bg-glow text-night' : ''}`}>Before</span>
      <span className={`${SIDE} ${before ? '' : 'bg-line text-ink'}`}>After</span>
    </button>
  )
}
