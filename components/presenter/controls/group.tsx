import type { ReactElement, ReactNode } from 'react'

interface GroupProps {
  title: string
  /** A button beside the title. */
  action?: ReactNode
  isLoading?: boolean
  children: ReactNode
}

/** A titled part of a panel. */
export function Group({ title, action, isLoading, children }: GroupProps): ReactElement {
  return (
    <section aria-label={title} aria-busy={isLoading} className="flex min-w-0 flex-col gap-2">
      <div className="flex min-h-6 items-center justify-between gap-2">
        <h2 className="eyebrow text-muted">{title}</h2>
        {action}
      </div>
      {children}
    </section>
  )
}

export function Hint({ children }: { children: ReactNode }): ReactElement {
  return <p className="text-sm text-muted">{children}</p>
}
