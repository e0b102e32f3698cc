import type { ReactElement } from 'react'
import type { GuideCaption as Caption } from '@/lib/protocol/guide-caption'

/** Over the header rather than in the page, so that no button moves from under a thumb. */
export function GuideCaption({ caption }: { caption: Caption | null }): ReactElement {
  return (
    <div
      aria-live="polite"
      className="pointer-events-none fixed inset-x-0 top-0 z-40 mx-auto max-w-md p-2"
    >
      {caption?.text && (
        <p className="animate-rise rounded-2xl border border-line bg-raised px-4 py-2.5 leading-snug shadow-xl shadow-night">
          <bdi className="me-2 eyebrow text-glow">{caption.name}</bdi> <bdi>{caption.text}</bdi>
        </p>
      )}
    </div>
  )
}
