import { CircleAlert } from 'lucide-react'
import { createContext, use, useId, type ReactElement, type ReactNode } from 'react'
import { RasterToken } from '@/components/presenter/picture/stills'
import { useFetched } from '@/components/presenter/use-fetched'
import type { Presenter } from '@/components/presenter/use-presenter'
import { classNames } from '@/components/ui/class-names'
import type { Mistake } from '@/lib/authoring/mistake'
import { fieldName, isInside, type JsonPath } from '@/lib/authoring/values'
import { CITY_FILES, CityManifest } from '@/lib/protocol/city'
import { CONTENT_ROUTES } from '@/lib/protocol/content'

/** One value of a form, and the way to change it. */
export interface Binding<Value> {
  value: Value
  path: JsonPath
  /** Changes that are typed into the same place one after another are undone as one. */
  set: (value: Value, typedAt?: JsonPath) => void
}

export function field<Parent extends object, Key extends keyof Parent & string>(
  { value, path, set }: Binding<Parent>,
  key: Key,
): Binding<Parent[Key]> {
  return {
    value: value[key],
    path: [...path, key],
    set: (inner, typedAt) => set({ ...value, [key]: inner }, typedAt),
  }
}

export function items<Item>({ value, path, set }: Binding<Item[]>): Binding<Item>[] {
  return value.map((item, index) => ({
    value: item,
    path: [...path, index],
    set: (inner, typedAt) => set(value.with(index, inner), typedAt),
  }))
}

/** The same binding, once its value is known to be of a narrower type. */
export function narrowed<Value, Narrow extends Value>(
  binding: Binding<Value>,
  value: Narrow,
): Binding<Narrow> {
  return { ...binding, value }
}

interface FormSetting {
  presenter: Presenter
  city: CityManifest | undefined
  mistakes: Mistake[]
  /** The one that texts are being written in. */
  language: string
  languages: string[]
}

const FormContext = createContext<FormSetting | null>(null)

export function useForm(): FormSetting {
  const setting = use(FormContext)
  if (!setting) throw new Error('A field needs a FormContext around it')
  return setting
}

export function useMistakes(path: JsonPath): Mistake[] {
  return useForm().mistakes.filter((mistake) => isInside(mistake.path, path))
}

const MANIFEST = CONTENT_ROUTES.city + CITY_FILES.manifest

type FormProviderProps = Omit<FormSetting, 'city'> & { children: ReactNode }

export function FormProvider({ children, ...setting }: FormProviderProps): ReactElement {
  const { status, token } = setting.presenter
  const city = useFetched(setting.presenter, MANIFEST, CityManifest).data
  return (
    <FormContext value={{ ...setting, city }}>
      <RasterToken value={status.state === 'connected' ? token : null}>{children}</RasterToken>
    </FormContext>
  )
}

export const INPUT = classNames(
  'min-h-11 w-full min-w-0 rounded-xl border border-line bg-night px-3.5 caret-glow',
  '-outline-offset-1 transition-colors placeholder:text-muted/60 hover:border-muted/50 aria-invalid:border-bad',
)

/** For a title that is edited where it stands. */
export const HEADING_INPUT =
  'h-11 w-full min-w-0 truncate rounded-xl border border-transparent px-2.5 font-display font-medium caret-glow -outline-offset-1 transition-colors placeholder:text-muted/60 hover:border-line'

export interface LabelProps {
  label: string
  /** The label is for screen readers alone. */
  bare?: boolean
  /** The part of the show that it edits. */
  path?: JsonPath
  hint?: ReactNode
  className?: string
}

interface ControlProps {
  id: string
  'aria-invalid': boolean
  'aria-describedby': string
}

interface LabelledProps extends LabelProps {
  mistakes: Mistake[]
  children: (control: ControlProps) => ReactNode
}

/** A control with its label above, and its hint and mistakes below. */
export function Labelled(props: LabelledProps): ReactElement {
  const { label, bare, path, hint, className, mistakes, children } = props
  const id = useId()
  const isInvalid = mistakes.some(({ fatal }) => fatal)

  return (
    <div
      {...fieldMark(path)}
      className={classNames('relative flex min-w-0 flex-col gap-1.5', className)}
    >
      <label htmlFor={id} className={bare ? 'sr-only' : 'text-sm font-medium'}>
        {label}
      </label>
      {children({ id, 'aria-invalid': isInvalid, 'aria-describedby': `${id}-notes` })}
      <div id={`${id}-notes`} className="flex flex-col gap-1 empty:hidden">
        {hint && <p className="text-[0.8125rem] text-muted">{hint}</p>}
        <MistakeNotes mistakes={mistakes} />
      </div>
    </div>
  )
}

export function MistakeNotes({ mistakes }: { mistakes: Mistake[] }): ReactNode {
  return mistakes.map(({ message, fatal }, index) => (
    <p
      key={index}
      data-mistake={fatal ? 'fatal' : 'minor'}
      className={classNames(
        'flex gap-1.5 text-[0.8125rem] wrap-anywhere',
        fatal ? 'text-bad' : 'text-glow',
      )}
    >
      <CircleAlert className="mt-0.75 size-3.5 shrink-0" />
      {message}
    </p>
  ))
}

/** Spread on an element, it lets `focusField` find what edits this part of a show. */
export const fieldMark = (path: JsonPath | undefined): { 'data-field': string | undefined } => ({
  'data-field': path && fieldName(path),
})

/** Brings a field into sight and gives it the focus, or else the nearest thing around it. */
export function focusField(form: HTMLElement, path: JsonPath): void {
  for (let depth = path.length; depth > 0; depth--) {
    const name = CSS.escape(fieldName(path.slice(0, depth)))
    const marked = form.querySelector(`[data-field="${name}"]`)
    if (!marked) continue
    marked.scrollIntoView({ block: 'center' })
    marked
      .querySelector<HTMLElement>('input, textarea, select, button[id]')
      ?.focus({ preventScroll: true })
    return
  }
}
