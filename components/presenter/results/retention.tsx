import { CalendarClock } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { ConfirmButton, ConfirmDialog } from '@/components/presenter/controls/confirm-button'
import { Group } from '@/components/presenter/controls/group'
import { counted } from '@/components/presenter/format'
import { fetchWithToken } from '@/components/presenter/use-fetched'
import {
  RESULT_ROUTES,
  RetentionEffect,
  type Retention,
  type RetentionPause,
} from '@/lib/protocol/results'
import { saveRetention, type RunRequest } from './results-api'

const USUAL_DAYS = [7, 30, 90, 365]

interface RetentionSettingProps extends Retention {
  token: string
  attempt: RunRequest
}

export function RetentionSetting({ days, token, attempt }: RetentionSettingProps): ReactElement {
  const [asking, setAsking] = useState<Retention & { expired: number }>()
  const choices = [...new Set([...USUAL_DAYS, days ?? []].flat())].sort((a, b) => a - b)

  const save = (wanted: number | null): Promise<unknown> => saveRetention(token, { days: wanted })

  async function choose(value: string): Promise<unknown> {
    if (value === '') return save(null)
    const response = await fetchWithToken(`${RESULT_ROUTES.retention}?days=${value}`, token)
    const effect = RetentionEffect.parse(await response.json())
    return effect.expired > 0 ? setAsking(effect) : save(effect.days)
  }

  return (
    <Group title="Keep results">
      <select
        aria-label="Keep results for"
        value={days ?? ''}
        onChange={({ target: { value } }) => attempt(() => choose(value))}
        className="min-h-11 rounded-xl border border-line bg-raised px-3 text-sm"
      >
        <option value="">For ever</option>
        {choices.map((choice) => (
          <option key={choice} value={choice}>
            For {counted(choice, 'day')}
          </option>
        ))}
      </select>
      {asking && (
        <ConfirmDialog
          confirmation={{
            title: `Delete ${counted(asking.expired, 'older audience')}?`,
            text: 'Results older than this are deleted now, and cannot be brought back.',
            goAhead: 'Delete for good',
          }}
          onConfirm={() => attempt(() => save(asking.days))}
          onClose={() => setAsking(undefined)}
        />
      )}
    </Group>
  )
}

const dayOf = (time: number): string =>
  new Date(time).toLocaleDateString('en-GB', { dateStyle: 'long' })

interface RetentionQuestionProps extends RetentionPause {
  onConfirm: () => void
}

/** Asks whether the server's date is right, before a leap in it costs any results. */
export function RetentionQuestion(props: RetentionQuestionProps): ReactElement {
  const { since, now, expired, onConfirm } = props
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
