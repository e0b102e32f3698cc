import { useState, type ReactElement } from 'react'
import { Group, Hint } from '@/components/presenter/controls/group'
import { counted } from '@/components/presenter/format'
import { useFetched } from '@/components/presenter/use-fetched'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { errorMessage } from '@/lib/protocol/problem'
import { AudienceList, RESULT_ROUTES } from '@/lib/protocol/results'
import { AudienceResults } from './audience-results'
import { dateOf, saveRetention, type RunRequest } from './results-api'
import { RetentionQuestion, RetentionSetting } from './retention'

/** Fills the Results tab, and is mounted afresh on each visit. */
export function PastAudiences({ presenter }: PresenterProps): ReactElement {
  const [revision, setRevision] = useState(0)
  const [pickedId, setPickedId] = useState('')
  const [failure, setFailure] = useState<string>()
  const { data, error } = useFetched(presenter, RESULT_ROUTES.list, AudienceList, String(revision))
  const picked = data?.audiences.find(({ id }) => id === pickedId) ?? data?.audiences[0]

  const attempt: RunRequest = (request) => {
    setFailure(undefined)
    request().then(
      () => setRevision((before) => before + 1),
      (cause: unknown) => setFailure(errorMessage(cause)),
    )
  }

  return (
    <div className="mx-auto grid max-w-7xl items-start gap-8 p-6 md:grid-cols-[16rem_minmax(0,1fr)]">
      {data?.retentionPause && (
        <RetentionQuestion
          {...data.retentionPause}
          onConfirm={() => attempt(() => saveRetention(presenter.token, data.retention))}
        />
      )}
      <div className="flex flex-col gap-6">
        <Group title="Audiences">
          <ul className="flex max-h-[60dvh] flex-col gap-1.5 overflow-y-auto">
            {data?.audiences.map((audience) => (
              <li key={audience.id}>
                <button
                  type="button"
                  aria-current={audience === picked}
                  onClick={() => setPickedId(audience.id)}
                  className="flex w-full cursor-pointer flex-col rounded-2xl border border-line bg-panel px-4 py-3 text-start hover:bg-raised aria-[current=true]:border-glow/60"
                >
                  <span className="flex justify-between font-medium">
                    {dateOf(audience)}
                    {audience.endedAt === null && <span className="text-sm text-good">Live</span>}
                  </span>
                  <bdi className="max-w-full truncate text-sm">
                    {inReaderLanguage(audience.title)}
                  </bdi>
                  <span className="text-xs text-muted">
                    {counted(audience.guests, 'guest')} · {counted(audience.questions, 'question')}{' '}
                    · {counted(audience.answers, 'answer')}
                  </span>
                </button>
              </li>
            ))}
          </ul>
          {data?.audiences.length === 0 && <Hint>Results appear here after the first show.</Hint>}
        </Group>
        {data && <RetentionSetting {...data.retention} token={presenter.token} attempt={attempt} />}
      </div>
      <div className="flex flex-col gap-4">
        <p role="alert" className="text-bad empty:hidden">
          {failure ?? error}
        </p>
        {picked && (
          <AudienceResults
            key={picked.id}
            audience={picked}
            presenter={presenter}
            attempt={attempt}
          />
        )}
      </div>
    </div>
  )
}
