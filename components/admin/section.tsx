import { useId, type ReactElement, type ReactNode } from 'react'

interface SectionProps {
  title: string
  action?: ReactNode
  children: ReactNode
}

export function Section({ title, action, children }: SectionProps): ReactElement {
  const id = useId()
  return (
    <section aria-labelledby={id} className="flex flex-col gap-4">
      <div className="flex min-h-11 items-center justify-between gap-4">
        <h2 id={id} className="font-display text-2xl font-medium">
          {title}
        </h2>
        {action}
      </div>
      {children}
    </section>
  )
}

export function Empty({ children }: { children: ReactNode }): ReactElement {
  return (
    <p className="rounded-2xl border border-dashed border-line px-6 py-7 text-center text-sm text-balance text-muted">
      {children}
    </p>
  )
}
