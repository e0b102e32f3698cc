import { useState, type ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import { fatal } from '@/lib/authoring/mistake'
import type { Binding } from './binding'
import { useMistakes } from './form-context'
import { INPUT, Labelled, type LabelProps } from './labelled'

type NumberFieldProps = LabelProps & { unit?: string; whole?: boolean } & (
    | { number: Binding<number>; whenEmpty?: undefined }
    | { number: Binding<number | undefined>; /** What no number means. */ whenEmpty: string }
  )

export function NumberField(props: NumberFieldProps): ReactElement {
  const { number, unit, whole, whenEmpty, ...label } = props
  // What is in the field while it has the focus, which may be half a number.
  const [typed, setTyped] = useState<{ text: string; over: number | undefined }>()
  const mistakes = useMistakes(number.path)
  const text = typed && typed.over === number.value ? typed.text : String(number.value ?? '')
  const isUnreadable = !/^\s*-?$/.test(text) && read(text, whole) === undefined
  const complaint = fatal(number.path, whole ? 'Write a whole number.' : 'Write a number.')

  function type(text: string): void {
    const value = read(text, whole)
    const isCleared = props.whenEmpty !== undefined && text.trim() === ''
    if (isCleared) props.number.set(undefined, number.path)
    if (value !== undefined) number.set(value, number.path)
    setTyped({ text, over: isCleared ? undefined : (value ?? number.value) })
  }

  return (
    <Labelled {...label} path={number.path} mistakes={isUnreadable ? [complaint] : mistakes}>
      {(control) => (
        <div className="relative flex items-center">
          <input
            {...control}
            inputMode={whole ? 'numeric' : 'decimal'}
            autoComplete="off"
            value={text}
            placeholder={whenEmpty}
            onChange={(event) => type(event.target.value)}
            onBlur={() => setTyped(undefined)}
            className={classNames(INPUT, 'tabular-nums', unit && text && 'pe-24')}
          />
          {unit && text && (
            <span className="pointer-events-none absolute end-3.5 text-sm text-muted">{unit}</span>
          )}
        </div>
      )}
    </Labelled>
  )
}

/** Takes a decimal comma too, but not "1,000", which could mean either. */
function read(text: string, whole = false): number | undefined {
  const plain = text.replace(/\s/g, '').replace('−', '-')
  if (!/^-?(\d+[.,]?\d*|[.,]\d+)$/.test(plain) || /[1-9]\d*,\d{3}$/.test(plain)) return undefined
  const value = Number(plain.replace(',', '.'))
  return (whole ? Number.isSafeInteger(value) : Number.isFinite(value)) ? value : undefined
}
