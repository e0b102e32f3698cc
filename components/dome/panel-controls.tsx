import { useId, type ReactElement } from 'react'

interface ChoicesProps {
  label: string
  choices: readonly string[]
  chosen: string
  onChoose: (choice: string) => void
}

export function Choices({ label, choices, chosen, onChoose }: ChoicesProps): ReactElement {
  const name = useId()
  return (
    <fieldset>
      <legend className="mb-1.5 font-medium">{label}</legend>
      <div className="flex rounded-xl bg-night p-1">
        {choices.map((choice) => (
          <label
            key={choice}
            className="relative grow rounded-lg px-2 py-2 text-center text-muted capitalize outline-glow hover:text-ink has-checked:bg-line has-checked:text-ink has-focus-visible:outline-2"
          >
            <input
              type="radio"
              name={name}
              checked={choice === chosen}
              onChange={() => onChoose(choice)}
              className="absolute inset-0 size-full cursor-pointer opacity-0"
            />
            {choice}
          </label>
        ))}
      </div>
    </fieldset>
  )
}

interface AngleProps {
  label: string
  range: readonly [number, number]
  value: number
  onSet: (value: number) => void
}

export function Angle({ label, range: [min, max], value, onSet }: AngleProps): ReactElement {
  return (
    <label className="grid grid-cols-[6rem_1fr_3rem] items-center gap-2">
      <span className="font-medium">{label}</span>
      <input
        type="range"
        aria-label={label}
        {...{ min, max, value }}
        step={0.5}
        onChange={({ target }) => onSet(target.valueAsNumber)}
        className="h-7 min-w-0 cursor-pointer accent-glow"
      />
      <span className="text-end text-muted tabular-nums">{value}°</span>
    </label>
  )
}
