import { CircleAlert } from 'lucide-react'
import { useId, type ReactElement, type ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'
import type { Mistake } from '@/lib/authoring/mistake'
import type { Path } from '@/lib/authoring/values'
import { fieldMark } from './find-field'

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
  path?: Path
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
