import type { ReactElement } from 'react'

/** A dome with a star inside. `app/icon.svg` is the same drawing. */
export function Mark({ className }: { className?: string }): ReactElement {
  return (
    <svg viewBox="0 0 32 32" aria-hidden className={className}>
      <path
        fill="currentColor"
        fillRule="evenodd"
        d="M2 25v-4a14 14 0 0 1 28 0v4zM16 11q-.9 4.6-5.5 5.5q4.6.9 5.5 5.5q.9-4.6 5.5-5.5q-4.6-.9-5.5-5.5z"
      />
    </svg>
  )
}

export function Wordmark(): ReactElement {
  return (
    <span className="inline-flex items-center gap-2 font-display text-[length:--spacing(4.5)] leading-7 font-medium tracking-wide">
      <Mark className="size-7 text-glow" />
      Kupol
    </span>
  )
}
