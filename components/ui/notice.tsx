import { Info, TriangleAlert, X } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { classNames } from './class-names'

const TONES = {
  calm: 'border-line bg-panel text-muted',
  warning: 'border-glow/30 bg-glow/8 text-glow',
  error: 'border-bad/30 bg-bad/8 text-bad',
}

interface InlineNoticeProps {
  tone: keyof typeof TONES
  onDismiss?: () => void
  dismissLabel?: string
  children: ReactNode
}

export function Notice(props: InlineNoticeProps): ReactElement {
  const { tone, onDismiss, dismissLabel, children } = props
  const isCalm = tone === 'calm'
  const Icon = isCalm ? Info : TriangleAlert
  return (
    <div className={classNames('flex animate-rise items-center rounded-2xl border', TONES[tone])}>
      <Icon className="mx-3.5 size-4.5 shrink-0" />
      <p
        role={isCalm ? 'status' : 'alert'}
        className="min-w-0 flex-1 py-3 pe-2 text-sm wrap-anywhere text-ink"
      >
        {children}
      </p>
      {onDismiss && (
        <button
          type="button"
          aria-label={dismissLabel ?? 'Dismiss'}
          onClick={onDismiss}
          className="grid size-11 shrink-0 cursor-pointer place-items-center rounded-2xl text-muted hover:text-ink"
        >
          <X className="size-4" />
        </button>
      )}
    </div>
  )
}
