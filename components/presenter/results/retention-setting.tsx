import { useState, type ReactElement } from 'react'
import { ConfirmDialog } from '@/components/presenter/controls/confirm-button'
import { Group } from '@/components/presenter/controls/group'
import { counted } from '@/components/presenter/format'
import { fetchWithToken } from '@/components/presenter/use-fetched'
import { RESULT_ROUTES, RetentionEffect, type Retention } from '@/lib/protocol/results'
import { saveRetention, type Attempt } from './results-api'

const USUAL_DAYS = [7, 30, 90, 365]

interface RetentionSettingProps extends Retention {
  token: string
  attempt: Attempt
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
