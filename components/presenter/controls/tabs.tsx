import type { LucideIcon } from 'lucide-react'
import type { KeyboardEvent, ReactElement, ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'

export interface Tab<Name extends string> {
  name: Name
  /** Goes over a smaller name, so that more tabs fit. */
  Icon?: LucideIcon
  /** How many things wait there. */
  badge?: number
}

interface TabsProps<Name extends string> {
  label: string
  tabs: readonly Tab<Name>[]
  current: Name
  onPick: (name: Name) => void
  /** For tabs within a tab. */
  underlined?: boolean
  className?: string
}

const MOST_COUNTED = 99
const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 }

export function Tabs<Name extends string>(props: TabsProps<Name>): ReactElement {
  const { label, tabs, current, onPick, underlined, className } = props

  return (
    <div
      role="tablist"
      aria-label={label}
      onKeyDown={moveFocus}
      className={classNames('flex', underlined && 'border-b border-line/70', className)}
    >
      {tabs.map(({ name, Icon, badge = 0 }) => (
        <button
          key={name}
          type="button"
          role="tab"
          data-arrow-keys
          aria-selected={name === current}
          tabIndex={name === current ? 0 : -1}
          onClick={() => onPick(name)}
          className={classNames(
            'relative flex flex-auto cursor-pointer touch-manipulation items-center justify-center font-medium text-muted -outline-offset-2 transition-colors hover:text-ink aria-selected:text-ink',
            Icon ? 'h-12 flex-col gap-0.5 text-xs' : 'h-11 px-2.5 text-sm',
            underlined
              ? '-mb-px border-b-2 border-transparent aria-selected:border-ink'
              : 'rounded-xl aria-selected:bg-raised',
          )}
        >
          {Icon && <Icon className="size-4.5" />}
          {name}
          {badge > 0 && (
            // In the corner, so that no tab moves under a finger when a count appears.
            <span className="absolute end-0 -top-1 min-w-4.5 rounded-full bg-glow px-1 text-xs leading-4.5 font-semibold text-night tabular-nums">
              {badge > MOST_COUNTED ? `${MOST_COUNTED}+` : badge}
              <span className="sr-only"> waiting</span>
            </span>
          )}
        </button>
      ))}
    </div>
  )
}

/** Only the focus moves, so that a stray press on a clicker opens no other tab. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = ARROWS[event.key]
  if (!step) return
  event.preventDefault()
  const buttons = [...event.currentTarget.querySelectorAll('button')]
  const at = buttons.findIndex((button) => button === event.target)
  buttons.at((at + step) % buttons.length)?.focus()
}

interface TabPanelProps {
  name: string
  hidden?: boolean
  className?: string
  children: ReactNode
}

export function TabPanel({ name, ...props }: TabPanelProps): ReactElement {
  return <div role="tabpanel" aria-label={name} {...props} />
}
