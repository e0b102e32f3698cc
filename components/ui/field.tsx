import { useId, type ComponentProps, type ReactElement } from 'react'
import { classNames } from './class-names'

interface FieldProps extends ComponentProps<'input'> {
  label: string
  hint?: string
  /** Takes the hint's place. */
  error?: string
}

export function Field({ label, hint, error, className, ...props }: FieldProps): ReactElement {
  const id = useId()
  const noteId = `${id}-note`
  const note = error ?? hint

  return (
    <div className="flex flex-col gap-2">
      <label htmlFor={id} className="text-sm font-medium">
        {label}
      </label>
      <input
        id={id}
        aria-invalid={error !== undefined}
        aria-describedby={note && noteId}
        className={classNames(
          'min-h-14 w-full rounded-2xl border border-muted/40 bg-panel px-4 text-lg caret-glow',
          '-outline-offset-1 transition-colors placeholder:text-muted/40 aria-invalid:border-bad',
          className,
        )}
        {...props}
      />
      {note && (
        <p
          key={note}
          id={noteId}
          role={error ? 'alert' : undefined}
          className={classNames('text-sm', error ? 'text-bad' : 'text-muted')}
        >
          {note}
        </p>
      )}
    </div>
  )
}
