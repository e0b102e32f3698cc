import type { ReactElement } from 'react'
import type { PresenterShowState } from '@/lib/protocol/show-state'

const MOST_LISTED = 12

/** The names that have just appeared on the dome. */
export function Arrivals({ show: { roster, guests } }: { show: PresenterShowState }): ReactElement {
  const latest = roster.slice(-MOST_LISTED).toReversed()
  const unlisted = guests - latest.length

  return (
    <ul aria-label="Latest arrivals" className="flex flex-wrap gap-1.5 text-sm empty:hidden">
      {latest.map(({ user, name }) => (
        <li
          key={user}
          dir="auto"
          className="max-w-full animate-rise truncate rounded-full bg-panel px-3 py-1 text-ink/80"
        >
          {name}
        </li>
      ))}
      {unlisted > 0 && <li className="px-2 py-1 text-muted">and {unlisted} more</li>}
    </ul>
  )
}
