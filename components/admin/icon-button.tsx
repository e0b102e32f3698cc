import type { LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'

interface IconButtonProps {
  icon: LucideIcon
  label: string
  /** Shown beside the icon where there is room. */
  caption?: string
  onClick: () => void
}

export function IconButton({
  icon: Icon,
  label,
  caption = label,
  onClick,
}: IconButtonProps): ReactElement {
  return (
    <button
      type="button"
      aria-label={label}
      onClick={onClick}
      className="flex h-11 min-w-11 shrink-0 cursor-pointer items-center justify-center gap-2 rounded-xl text-sm text-muted transition hover:bg-raised hover:text-ink md:px-3"
    >
      <Icon className="size-4" />
      <span className="max-md:hidden">{caption}</span>
    </button>
  )
}
