import { CalendarClock } from 'lucide-react'
import type { ReactElement } from 'react'
import { ConfirmButton } from '@/components/presenter/controls/confirm-button'
import { counted } from '@/components/presenter/format'
import type { RetentionPause } from '@/lib/protocol/results'

const dayOf = (time: number): string =>
  new Date(time).toLocaleDateString('en-GB', { dateStyle: 'long' })

interface RetentionQuestionProps extends RetentionPause {
  onConfirm: () => void
}

/** Asks whether the server's date is right, before a leap in it costs any results. */
export function RetentionQuestion({
  since,
  now,
  expired,
  onConfirm,
}: RetentionQuestionProps): ReactElement {
  const audiences = counted(expired, 'audience')
  return (
    <section
      role="alert"
      className="flex flex-wrap items-center gap-4 rounded-2xl border border-glow/30 bg-glow/8 p-5 md:col-span-2"
    >
      <CalendarClock className="size-6 shrink-0 text-glow" />
      <div className="min-w-60 flex-1">
        <h2 className="font-display text-lg font-medium">Is today {dayOf(now)}?</h2>
        <p className="text-sm text-muted">
          The server’s date has leapt since {dayOf(since)}. That would make {audiences} too old to
          keep, so nothing has been deleted. If the date is wrong, set the server’s clock.
        </p>
      </div>
      <ConfirmButton
        confirmation={{
          title: `Delete ${counted(expired, 'older audience')}?`,
          text: 'Results that are past the limit are deleted now, and cannot be brought back.',
          goAhead: 'Delete for good',
        }}
        onConfirm={onConfirm}
      >
        The date is right
      </ConfirmButton>
    </section>
  )
}
