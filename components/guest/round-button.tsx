import type { LucideIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'

interface RoundButtonProps {
  icon: LucideIcon
  label: string
  /** The button can do nothing more. Unlike a disabled button, it keeps the focus. */
  spent?: boolean
  className?: string
  onPress: () => void
}

export function RoundButton(props: RoundButtonProps): ReactElement {
  const { icon: Icon, label, spent, className = 'size-11 bg-raised', onPress } = props
  return (
    <button
      type="button"
      aria-label={label}
      aria-disabled={spent}
      onClick={spent ? undefined : onPress}
      className={classNames(
        'grid shrink-0 cursor-pointer touch-manipulation scroll-my-32 place-items-center',
        'rounded-full transition active:scale-90 aria-disabled:opacity-30',
        className,
      )}
    >
      <Icon className="size-5" />
    </button>
  )
}
