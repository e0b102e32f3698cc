import type { ReactElement } from 'react'
import type { PresenterShowState } from '@/lib/protocol/show-state'

export function Audience({ show }: { show: PresenterShowState }): ReactElement {
  const { code, joinUrl, guests, roster } = show
  const unlisted = guests - roster.length

  return (
    <aside
      aria-label="Audience"
      className="flex min-h-0 min-w-0 flex-col gap-5 border-line/70 px-5 pt-6 max-lg:border-t lg:gap-7 lg:border-s xl:pt-8"
    >
      <section>
        <h2 className="eyebrow text-muted">Code</h2>
        <p className="mt-1 font-display text-5xl font-medium tracking-[0.12em] text-glow lg:max-xl:text-4xl">
          {code ?? <span className="text-line">····</span>}
        </p>
        <p className="mt-2 text-sm wrap-anywhere text-muted">
          {joinUrl?.replace(/^http:\/\//, '') ?? 'Appears when the dome connects.'}
        </p>
      </section>
      <section className="flex min-h-0 flex-col gap-3">
        <h2 className="text-muted">
          <span className="me-1 font-display text-3xl font-medium text-ink">{guests}</span>{' '}
          {guests === 1 ? 'guest' : 'guests'}
        </h2>
        <ul
          aria-label="Latest arrivals"
          className="flex flex-wrap gap-1.5 overflow-y-auto pb-5 text-sm"
        >
          {roster.toReversed().map(({ user, name }) => (
            <li
              key={user}
              dir="auto"
              className="max-w-full animate-rise truncate rounded-full bg-panel px-3 py-1 text-ink/80"
            >
              {name}
            </li>
          ))}
          {unlisted > 0 && <li className="px-2 py-1 text-muted">and {unlisted} more</li>}
          {guests === 0 && <li className="text-muted">Names appear here as people arrive.</li>}
        </ul>
      </section>
    </aside>
  )
}
