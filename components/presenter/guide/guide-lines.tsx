import { Sparkles } from 'lucide-react'
import type { ReactElement } from 'react'
import type { GuideLine } from '@/lib/protocol/guide'

const ASKERS = { presenter: 'You', guest: 'A guest' }

/** The conversation, with the latest in sight. */
export function GuideLines({ lines, name }: { lines: GuideLine[]; name: string }): ReactElement {
  return (
    // Reversed, so that it stays scrolled to its end.
    <div
      role="log"
      aria-label="Conversation"
      tabIndex={0}
      className="flex max-h-52 flex-col-reverse overflow-y-auto rounded-2xl border border-line bg-panel px-4 py-3 -outline-offset-1"
    >
      <div className="flex flex-col gap-2 text-sm wrap-anywhere">
        {lines.map(({ by, text }, at) =>
          by === 'tool' ? (
            <p key={at} className="flex gap-1.5 text-xs text-muted">
              <Sparkles className="mt-px size-3.5 shrink-0" />
              <bdi className="line-clamp-2">{text}</bdi>
            </p>
          ) : (
            <p key={at} className={by === 'guide' ? undefined : 'text-muted'}>
              <bdi
                className={
                  by === 'guide' ? 'me-1.5 font-semibold text-glow' : 'me-1.5 font-semibold'
                }
              >
                {by === 'guide' ? name : ASKERS[by]}
              </bdi>{' '}
              <bdi>{text}</bdi>
            </p>
          ),
        )}
      </div>
    </div>
  )
}
