import type { ReactElement } from 'react'
import { Notice } from '@/components/ui/notice'
import type { PresenterShowState } from '@/lib/protocol/show-state'
import type { Presenter } from './use-presenter'

interface AlertsProps {
  presenter: Presenter
  show: PresenterShowState
}

export function Alerts({ presenter, show }: AlertsProps): ReactElement {
  const { status, error, dismissError } = presenter
  const outage = describeOutage(status.state === 'connected', show)

  return (
    <div className="flex max-h-[30dvh] shrink-0 flex-col gap-2 overflow-y-auto border-b border-line/70 px-5 py-3 empty:hidden">
      {outage && <Notice tone="warning">{outage}</Notice>}
      {error && (
        <Notice tone="error" onDismiss={dismissError}>
          {error}
        </Notice>
      )}
      {[...new Set(show.problems)].map((problem) => (
        <Notice key={problem} tone="error">
          {problem}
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
    return 'The dome has dropped out. Guests can still vote, and the picture returns when the dome link is opened again.'
  }
  return null
}
