import { useId, type CSSProperties, type ReactElement } from 'react'

interface SliderProps {
  label: string
  value: number
  min?: number
  max?: number
  step?: number
  /** The value in words, such as "40%". */
  text: string
  onChange: (value: number) => void
}

export function Slider(props: SliderProps): ReactElement {
  const { label, value, min = 0, max = 1, step = 0.01, text, onChange } = props
  const id = useId()
  const filled = { '--filled': `${(100 * (value - min)) / (max - min)}%` } as CSSProperties

  return (
    <div className="grid grid-cols-[4.25rem_1fr_3.75rem] items-center gap-2 text-sm">
      <label htmlFor={id} className="text-muted">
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
