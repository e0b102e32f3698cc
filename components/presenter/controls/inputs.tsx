import { Search } from 'lucide-react'
import { useId, type CSSProperties, type ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'

interface SliderProps {
  label: string
  /** Where what is beside it says enough. */
  hidesLabel?: boolean
  value: number
  min?: number
  max?: number
  step?: number
  /** The value in words, such as "40%". */
  text: string
  onChange: (value: number) => void
}

export function Slider(props: SliderProps): ReactElement {
  const { label, hidesLabel, value, min = 0, max = 1, step = 0.01, text, onChange } = props
  const id = useId()
  const filled = { '--filled': `${(100 * (value - min)) / (max - min)}%` } as CSSProperties

  return (
    <div
      className={classNames(
        'grid items-center gap-2 text-sm',
        hidesLabel ? 'grid-cols-[1fr_3.75rem]' : 'grid-cols-[4.25rem_1fr_3.75rem]',
      )}
    >
      <label htmlFor={id} className={hidesLabel ? 'sr-only' : 'text-muted'}>
        {label}
      </label>
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        step={step}
        value={value}
        aria-valuetext={text}
        onChange={(event) => onChange(event.target.valueAsNumber)}
        style={filled}
        className="fader"
      />
      <span aria-hidden className="text-end whitespace-nowrap tabular-nums">
        {text}
      </span>
    </div>
  )
}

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

interface SearchFieldProps {
  label: string
  value: string
  onChange: (value: string) => void
}

export function SearchField({ label, value, onChange }: SearchFieldProps): ReactElement {
  return (
    <div className="relative flex min-w-0 grow items-center">
      <Search className="pointer-events-none absolute start-3.5 size-4 text-muted" />
      <input
        type="search"
        dir="auto"
        aria-label={label}
        placeholder={label}
        autoComplete="off"
        value={value}
        onChange={(event) => onChange(event.target.value)}
        onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
        className="h-11 w-full rounded-xl border border-line bg-panel pr-3 pl-10 caret-glow -outline-offset-1 placeholder:text-sm placeholder:text-muted"
      />
    </div>
  )
}
