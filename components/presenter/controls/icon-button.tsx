import type { LucideIcon } from 'lucide-react'
import type { ComponentProps, ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'

interface IconButtonProps extends ComponentProps<'button'> {
  icon: LucideIcon
  label: string
}

export function IconButton({
  icon: Icon,
  label,
  className,
  ...props
}: IconButtonProps): ReactElement {
  return (
    <button
      type="button"
      aria-label={label}
      title={label}
      className={classNames(
        'grid size-11 shrink-0 cursor-pointer touch-manipulation place-items-center rounded-xl text-muted -outline-offset-2 transition',
        'not-disabled:hover:bg-raised not-disabled:hover:text-ink disabled:cursor-default disabled:opacity-30 aria-pressed:text-glow',
        className,
      )}
      {...props}
    >
      <Icon className="size-4.5" />
    </button>
  )
}
