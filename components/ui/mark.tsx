import type { ReactElement } from 'react'

/** A dome with a light inside. `app/icon.svg` is the same drawing. */
export function Mark({ className }: { className?: string }): ReactElement {
  return (
    <svg viewBox="0 0 32 32" aria-hidden className={className}>
      <g fill="none" stroke="currentColor" strokeWidth="2.2" strokeLinejoin="round">
        <path d="M2.5 22a13.5 14.5 0 0 1 27 0c-8 3.4-19 3.4-27 0Z" />
      </g>
      <circle cx="16" cy="16.5" r="2.8" fill="currentColor" />
    </svg>
  )
}

export function Wordmark(): ReactElement {
  return (
    <span className="inline-flex items-center gap-2 font-display text-lg font-medium tracking-wide">
      <Mark className="size-7 text-glow" />
      Kupol
    </span>
  )
}
