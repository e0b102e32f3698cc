import type { LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'

interface BannerProps {
  icon: LucideIcon
  title: string
  text: string
  exit: string
  onExit: () => void
  className: string
}

/** A mode that is on, across the top of the dashboard, with its way out. */
export function Banner({
  icon: Icon,
  title,
  text,
  exit,
  onExit,
  className,
}: BannerProps): ReactElement {
  return (
    <div className={classNames('flex shrink-0 items-center gap-3 ps-5 text-sm', className)}>
      <Icon className="size-4.5 shrink-0" />
      <p role="status" className="min-w-0 flex-1 truncate">
        <strong className="me-2 eyebrow">{title}</strong> {text}
      </p>
      <button
        type="button"
        onClick={onExit}
        className="h-10 cursor-pointer px-5 font-semibold underline underline-offset-4 -outline-offset-4 outline-current"
      >
        {exit}
      </button>
    </div>
  )
}
