import { ChevronDown } from 'lucide-react'
import type { ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import type { Mistake } from '@/lib/authoring/mistake'
import { INPUT, Labelled, type LabelProps } from './labelled'

export interface Choice<Value extends string = string> {
  value: Value
  text: string
}

interface SelectFieldProps<Value extends string> extends LabelProps {
  choices: readonly Choice<Value>[]
  current: Value
  /** Shown if `current` is none of the choices. */
  otherwise?: string
  mistakes?: Mistake[]
  onPick: (value: Value) => void
}

export function SelectField<Value extends string>(props: SelectFieldProps<Value>): ReactElement {
  const { choices, current, otherwise, mistakes = [], onPick, ...label } = props
  return (
    <Labelled {...label} mistakes={mistakes}>
      {(control) => (
        <div className="relative flex items-center">
          <select
            {...control}
            value={current}
            onChange={(event) => onPick(event.target.value as Value)}
            className={classNames(INPUT, 'cursor-pointer appearance-none truncate pe-10')}
          >
            {!choices.some(({ value }) => value === current) && (
              <option value={current} disabled>
                {otherwise}
              </option>
            )}
            {choices.map(({ value, text }, index) => (
              <option key={index} value={value}>
                {text}
              </option>
            ))}
          </select>
          <ChevronDown className="pointer-events-none absolute end-3.5 size-4 text-muted" />
        </div>
      )}
    </Labelled>
  )
}
