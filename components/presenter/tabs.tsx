import type { KeyboardEvent, ReactElement, ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'

export interface Tab<Name extends string> {
  name: Name
  /** How many things wait there. */
  badge?: number
}

interface TabsProps<Name extends string> {
  label: string
  tabs: readonly Tab<Name>[]
  current: Name
  onPick: (name: Name) => void
  className?: string
}

const ARROWS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 }

export function Tabs<Name extends string>(props: TabsProps<Name>): ReactElement {
  const { label, tabs, current, onPick, className } = props

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const step = ARROWS[event.key]
    if (!step) return
    event.preventDefault()
    const at = (tabs.findIndex(({ name }) => name === current) + step + tabs.length) % tabs.length
    const button = event.currentTarget.querySelectorAll('button')[at]
    button?.focus()
    button?.click()
  }

  return (
    <div
      role="tablist"
      aria-label={label}
      onKeyDown={onKeyDown}
      className={classNames('flex shrink-0 gap-0.5', className)}
    >
      {tabs.map(({ name, badge = 0 }) => (
        <button
          key={name}
          type="button"
          role="tab"
          id={tabId(name)}
          aria-selected={name === current}
          tabIndex={name === current ? 0 : -1}
          onClick={() => onPick(name)}
          className="relative flex h-11 flex-auto cursor-pointer touch-manipulation items-center justify-center gap-1.5 rounded-xl px-3 text-sm font-medium text-muted -outline-offset-2 transition-colors hover:text-ink aria-selected:bg-raised aria-selected:text-ink"
        >
          {name}
          {badge > 0 && (
            <span className="min-w-5 rounded-full bg-glow px-1.5 text-xs leading-5 font-semibold text-night tabular-nums">
              {badge}
              <span className="sr-only"> waiting</span>
            </span>
          )}
        </button>
      ))}
    </div>
  )
}

interface TabPanelProps {
  name: string
  hidden?: boolean
  className?: string
  children: ReactNode
}

export function TabPanel({ name, ...props }: TabPanelProps): ReactElement {
  return <div role="tabpanel" aria-labelledby={tabId(name)} {...props} />
}

const tabId = (name: string): string => `tab-${name.toLowerCase()}`
