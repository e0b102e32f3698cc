import { ChevronDown, Languages } from 'lucide-react'
import { useState, type ChangeEvent, type ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import { fatal, type Mistake } from '@/lib/authoring/mistake'
import { originalOf, textIn, withText } from '@/lib/authoring/translations'
import type { Text } from '@/lib/protocol/text'
import { INPUT, Labelled, useForm, useMistakes, type Binding, type LabelProps } from './form'

interface TextFieldProps extends LabelProps {
  text: Binding<Text> | Binding<Text | undefined>
  placeholder?: string
  multiline?: boolean
  autoFocus?: boolean
  /** There is no room below the field, so the original stands inside it. */
  inToolbar?: boolean
  /** Takes the place of the usual look. */
  inputClassName?: string
}

/** Edits a text in the form's present language, and shows the original while it is untranslated. */
export function TextField(props: TextFieldProps): ReactElement {
  const {
    text,
    placeholder,
    multiline,
    autoFocus,
    inToolbar,
    inputClassName = INPUT,
    ...label
  } = props
  const { language, languages } = useForm()
  const mistakes = useMistakes(text.path)
  const value = text.value ?? ''
  const toTranslate = originalOf(value, language, languages)
  const isUntranslated = toTranslate !== ''
  const untranslatedNote = inToolbar ? toTranslate : 'Not translated yet'
  // The original stays in sight while the translation is typed.
  const [first = language] = languages
  const original = toTranslate || (language !== first && textIn(value, first, languages))

  const input = {
    lang: language,
    dir: 'auto',
    autoFocus,
    value: textIn(value, language, languages),
    placeholder: isUntranslated ? untranslatedNote : placeholder,
    onChange: (event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      text.set(withText(value, language, event.target.value, languages), text.path),
  }
  const classes = classNames(inputClassName, isUntranslated && 'border-dashed border-glow/50!')
  const hint = original ? <Original>{original}</Original> : label.hint

  return (
    <Labelled {...label} path={text.path} {...(inToolbar ? { mistakes: [] } : { hint, mistakes })}>
      {(control) =>
        multiline ? (
          <textarea
            {...control}
            {...input}
            rows={3}
            className={classNames(classes, 'field-sizing-content min-h-22 resize-none py-2.5')}
          />
        ) : (
          <input {...control} {...input} autoComplete="off" className={classes} />
        )
      }
    </Labelled>
  )
}

function Original({ children }: { children: string }): ReactElement {
  return (
    <span className="flex gap-1.5">
      <Languages aria-label="Original:" className="mt-0.75 size-3.5 shrink-0" />
      <bdi className="min-w-0 wrap-anywhere">{children}</bdi>
    </span>
  )
}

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
            className={classNames(
              INPUT,
              'tabular-nums',
              unit && text && (unit.length > 2 ? 'pe-24' : 'pe-10'),
            )}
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

export interface SelectChoice<Value extends string = string> {
  value: Value
  text: string
}

interface SelectFieldProps<Value extends string> extends LabelProps {
  choices: readonly SelectChoice<Value>[]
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

interface NextSceneFieldProps {
  label: string
  /** What happens if no scene is picked. */
  usual: string
  next: Binding<string | undefined>
  scenes: SelectChoice[]
}

export function NextSceneField({ label, usual, next, scenes }: NextSceneFieldProps): ReactElement {
  const mistakes = useMistakes(next.path)
  return (
    <SelectField
      path={next.path}
      label={label}
      choices={[{ value: '', text: usual }, ...scenes]}
      current={next.value ?? ''}
      otherwise="A scene that is missing"
      mistakes={mistakes.map((mistake) => ({ ...mistake, message: 'Pick another scene.' }))}
      onPick={(id) => next.set(id || undefined)}
    />
  )
}
