import { Check } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { ConfirmDialog } from '@/components/presenter/controls/confirm-button'
import { Group } from '@/components/presenter/controls/group'
import { counted, isolated } from '@/components/presenter/format'
import { problemsIn, ProblemText } from '@/components/presenter/problem-links'
import { useFetched } from '@/components/presenter/use-fetched'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { Notice } from '@/components/ui/notice'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { SHOW_ROUTES, ShowList, type ShowSummary } from '@/lib/protocol/show-library'

export function ShowChoice({ presenter, show }: PresenterProps): ReactElement {
  const current = show.settings.show
  const revision = JSON.stringify([current, show.title, show.problems])
  const { data, error, isLoading } = useFetched(presenter, SHOW_ROUTES.list, ShowList, revision)
  const [wanted, setWanted] = useState<ShowSummary>()

  const stage = ({ name }: ShowSummary): void =>
    presenter.command({ action: 'configure', settings: { show: name } })

  function pick(summary: ShowSummary): void {
    if (summary.name === current) return
    if (show.elapsed.showMs === null) stage(summary)
    else setWanted(summary)
  }

  return (
    <Group title="Show" isLoading={isLoading}>
      {error && <Notice tone="error">The shows cannot be listed. {error}</Notice>}
      <ul className="flex flex-col gap-1.5">
        {data?.shows.map((summary) => (
          <ShowOption
            key={summary.name}
            summary={summary}
            isCurrent={summary.name === current}
            onPick={() => pick(summary)}
          />
        ))}
      </ul>
      {wanted && (
        <ConfirmDialog
          confirmation={{
            title: 'Leave this show?',
            text: `“${isolated(inReaderLanguage(wanted.title))}” starts at its first scene, with the same guests.`,
            goAhead: 'Change show',
          }}
          onConfirm={() => stage(wanted)}
          onClose={() => setWanted(undefined)}
        />
      )}
    </Group>
  )
}

interface ShowOptionProps {
  summary: ShowSummary
  isCurrent: boolean
  onPick: () => void
}

function ShowOption({ summary, isCurrent, onPick }: ShowOptionProps): ReactElement {
  const { name, title, readOnly, playable } = summary
  const { texts, count } = problemsIn(summary)
  return (
    <li className="rounded-xl border border-line text-sm has-aria-pressed:bg-raised">
      <button
        type="button"
        aria-pressed={isCurrent}
        disabled={!playable}
        onClick={onPick}
        className="flex w-full items-center gap-2 rounded-xl px-3.5 py-2 text-start not-disabled:cursor-pointer disabled:text-muted"
      >
        <span className="flex min-w-0 flex-1 flex-col items-start wrap-anywhere">
          <bdi className="font-medium">{inReaderLanguage(title)}</bdi>
          <bdi className="text-xs text-muted">{readOnly ? 'Comes with Kupol' : `${name}.json`}</bdi>
        </span>
        {isCurrent && <Check className="size-4 shrink-0 text-good" />}
      </button>
      {count > 0 && (
        <details className="px-3.5 pb-1 open:pb-3">
          <summary className="cursor-pointer py-1.5 text-xs font-medium text-bad">
            {playable ? '' : 'Cannot run: '}
            {counted(count, 'problem')}
          </summary>
          <ProblemList problems={texts} of={summary} />
        </details>
      )}
    </li>
  )
}

interface ProblemListProps {
  problems: string[]
  /** The show that has them, if not the one on stage. */
  of?: ShowSummary
}

export function ProblemList({ problems, of }: ProblemListProps): ReactElement {
  return (
    <ul className="flex flex-col gap-2 text-sm">
      {[...new Set(problems)].map((problem) => (
        <li key={problem} className="border-s-2 border-bad ps-3 wrap-anywhere">
          <ProblemText text={problem} of={of} />
        </li>
      ))}
    </ul>
  )
}
