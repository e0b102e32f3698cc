import { useId, type ReactElement } from 'react'

interface SwitchProps {
  label: string
  hint: string
  on: boolean
  onSwitch: (on: boolean) => void
}

export function Switch({ label, hint, on, onSwitch }: SwitchProps): ReactElement {
  const id = useId()
  return (
    <button
      type="button"
      role="switch"
      aria-checked={on}
      aria-labelledby={`${id}-label`}
      aria-describedby={`${id}-hint`}
      onClick={() => onSwitch(!on)}
      className="group flex min-h-11 cursor-pointer items-center gap-3.5 rounded-lg text-start text-sm"
    >
      <span className="w-11 shrink-0 rounded-full bg-line p-1 transition-colors group-aria-checked:bg-glow">
        <span className="block size-4.5 rounded-full bg-muted transition group-aria-checked:translate-x-full group-aria-checked:bg-night" />
      </span>
      <span className="flex flex-col">
        <span id={`${id}-label`} className="font-medium">
          {label}
        </span>
        <span id={`${id}-hint`} className="text-muted">
          {hint}
        </span>
      </span>
    </button>
  )
}
