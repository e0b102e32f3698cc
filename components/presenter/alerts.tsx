import { useState, type ReactElement } from 'react'
import { Notice } from '@/components/ui/notice'
import type { PresenterShowState } from '@/lib/protocol/show-state'
import { ProblemText } from './problem-links'
import type { DeskProps } from './use-presenter'

export function Alerts({ presenter, show }: DeskProps): ReactElement {
  const { status, error, dismissError } = presenter
  const outage = describeOutage(status.state === 'connected', show)

  // A problem that was put away is shown again if it ends and comes back.
  const [putAway, setPutAway] = useState<string[]>([])
  const lasting = putAway.filter((problem) => show.problems.includes(problem))
  if (lasting.length < putAway.length) setPutAway(lasting)
  const problems = [...new Set(show.problems)].filter((problem) => !putAway.includes(problem))

  return (
    <div className="flex max-h-[22dvh] shrink-0 flex-col gap-1.5 overflow-y-auto border-b border-line/70 px-4 py-2 empty:hidden">
      {outage && <Notice tone="warning">{outage}</Notice>}
      {presenter.guide.state?.soundBlocked && (
        <Notice tone="warning">
          The dome’s browser blocks sound, so the guide cannot be heard. Click once on the dome’s
          page.
        </Notice>
      )}
      {error && (
        <Notice tone="error" onDismiss={dismissError}>
          {error}
        </Notice>
      )}
      {problems.map((problem) => (
        <Notice
          key={problem}
          tone="error"
          dismissLabel="Put away in Setup"
          onDismiss={() => setPutAway([...putAway, problem])}
        >
          <ProblemText text={problem} />
        </Notice>
      ))}
    </div>
  )
}

function describeOutage(online: boolean, show: PresenterShowState): string | null {
  if (!online) {
    return 'This page has lost the server and keeps trying. What you see may be out of date.'
  }
  if (show.code === null) {
    return 'The show starts when the dome connects. On the dome’s computer, open the dome link that the server printed.'
  }
  if (!show.hostConnected) {
    return 'The dome has dropped out. Guests can still answer, and the picture returns when the dome link is opened again.'
  }
  return null
}
