import type { ReactElement } from 'react'

interface SegmentsProps<Value> {
  label: string
  choices: readonly { value: Value; text: string }[]
  current: Value
  onPick: (value: Value) => void
}

/** A few choices side by side. Unlike a drop-down, it leaves the clicker's keys alone. */
export function Segments<Value>(props: SegmentsProps<Value>): ReactElement {
  const { label, choices, current, onPick } = props
  return (
    <div
      role="group"
      aria-label={label}
      className="flex flex-wrap rounded-xl border border-line p-0.5"
    >
      {choices.map(({ value, text }) => (
        <button
          key={text}
          type="button"
          aria-pressed={value === current}
          onClick={() => onPick(value)}
          className="h-10 flex-auto cursor-pointer touch-manipulation rounded-[0.6rem] px-2 text-sm text-muted -outline-offset-2 transition-colors hover:text-ink aria-pressed:bg-line aria-pressed:text-ink"
        >
          {text}
        </button>
      ))}
    </div>
  )
}
