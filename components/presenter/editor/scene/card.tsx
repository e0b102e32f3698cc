import type { LucideIcon } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'

interface CardProps {
  icon: LucideIcon
  title: string
  /** A button beside the title. */
  action?: ReactNode
  children: ReactNode
}

export function Card({ icon: Icon, title, action, children }: CardProps): ReactElement {
  return (
    <section
      aria-label={title}
      className="@container flex flex-col gap-4 rounded-2xl border border-line/70 bg-panel p-5"
    >
      <div className="flex h-6 items-center gap-2 text-muted">
        <Icon className="size-4" />
        <h2 className="flex-1 eyebrow">{title}</h2>
        <div className="-me-2.5 flex">{action}</div>
      </div>
      {children}
    </section>
  )
}
