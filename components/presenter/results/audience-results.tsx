import { Download } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { ConfirmButton } from '@/components/presenter/controls/confirm-button'
import { Group, Hint } from '@/components/presenter/controls/group'
import { counted } from '@/components/presenter/format'
import { dashboardKind } from '@/components/presenter/kinds/table'
import { QuestionEffect } from '@/components/presenter/plan/figures'
import { QuestionCard } from '@/components/presenter/question/question-card'
import { fetchWithToken, useFetched } from '@/components/presenter/use-fetched'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { AudienceSummary, EXPORTS, type Audience, type ExportName } from '@/lib/protocol/results'
import { AudiencePlan } from './audience-plan'
import { audienceRoute, dateOf, download, type RunRequest } from './results-api'

const LABELS: Record<ExportName, string> = {
  'answers.csv': 'Every answer',
  'totals.csv': 'Totals',
  'questions.csv': 'Guests’ questions',
  'places.geojson': 'Places (GeoJSON)',
  'plan.geojson': 'The plan (GeoJSON)',
}

interface AudienceResultsProps {
  audience: Audience
  presenter: Presenter
  attempt: RunRequest
}

export function AudienceResults(props: AudienceResultsProps): ReactElement {
  const { audience, presenter, attempt } = props
  const { token } = presenter
  const route = audienceRoute(audience)
  const { data, error } = useFetched(presenter, route, AudienceSummary, String(audience.answers))
  const [decimalComma, setDecimalComma] = useState(() => (0.5).toLocaleString().includes(','))

  return (
    <>
      <header className="flex items-start justify-between gap-4">
        <div>
          <h1 className="font-display text-3xl font-medium">
            <bdi>{inReaderLanguage(audience.title)}</bdi>
          </h1>
          <Hint>{dateOf(audience)}</Hint>
        </div>
        {audience.endedAt !== null && (
          <ConfirmButton
            tone="quiet"
            confirmation={{
              title: 'Delete this audience?',
              text: `This deletes ${counted(audience.answers, 'answer')} and the guests’ questions.`,
              goAhead: 'Delete for good',
            }}
            onConfirm={() => attempt(() => fetchWithToken(route, token, {}, { method: 'DELETE' }))}
          >
            Delete
          </ConfirmButton>
        )}
      </header>
      <div className="flex flex-wrap items-center gap-2">
        {EXPORTS.map((name) => (
          <Button
            key={name}
            onClick={() => attempt(() => download(token, audience, name, decimalComma))}
          >
            <Download className="size-4" />
            {LABELS[name]}
          </Button>
        ))}
        <label className="flex min-h-11 items-center gap-2 px-2 text-sm text-muted">
          <input
            type="checkbox"
            className="size-4 accent-glow"
            checked={decimalComma}
            onChange={({ target }) => setDecimalComma(target.checked)}
          />
          Decimal commas, as in Swedish Excel
        </label>
      </div>
      <p role="alert" className="text-bad empty:hidden">
        {error}
      </p>
      {data?.unreadable && (
        <Notice tone="warning">
          Damaged in storage, and left out here and in the downloads:{' '}
          {counted(data.unreadable, 'value')}.
        </Notice>
      )}
      {data?.plan && data.plan.changes.length > 0 && (
        <AudiencePlan plan={data.plan} presenter={presenter} />
      )}
      {data?.rounds.length === 0 && <Hint>This audience has not been asked anything.</Hint>}
      {data?.rounds.map(({ question, sameCity }, at) => {
        const { PastResults } = dashboardKind(question.kind)
        return (
          <QuestionCard
            key={question.round}
            question={question}
            status={`Question ${at + 1}`}
            aside={counted(question.answered, 'answer')}
          >
            <PastResults question={question} sameCity={sameCity} presenter={presenter} />
            <QuestionEffect effect={question.effect} />
          </QuestionCard>
        )
      })}
      {data && data.posts.length > 0 && (
        <Group title="Guests’ questions">
          {data.posts.map(({ text, votes }, at) => (
            <p key={at} className="flex justify-between gap-4 rounded-xl bg-panel px-4 py-3">
              <bdi>{text}</bdi>
              <span className="shrink-0 text-sm text-muted">{counted(votes, 'vote')}</span>
            </p>
          ))}
        </Group>
      )}
    </>
  )
}
