import type { ReactElement } from 'react'
import { Notice } from '@/components/ui/notice'
import type { SessionState } from './edit-session'

interface SessionNoticesProps {
  state: SessionState
  onDismiss: () => void
}

export function SessionNotices({ state, onDismiss }: SessionNoticesProps): ReactElement {
  const { file, revision, isSaving, error, keptAs } = state
  const isOvertaken = file !== undefined && file?.revision !== revision && !isSaving
  return (
    <div className="flex flex-col gap-2 border-b border-line/70 px-5 py-3 empty:hidden">
      {isOvertaken && (
        <Notice tone="warning">
          Somebody else has {file ? 'changed' : 'deleted'} this show since you began. When you save,
          you can keep your version as a show of its own.
        </Notice>
      )}
      {error && (
        <Notice tone="error" onDismiss={onDismiss}>
          {error}
        </Notice>
      )}
      {keptAs && (
        <Notice tone="warning" onDismiss={onDismiss}>
          Saved. Some of what was written in the file by hand had no place any more, so the old file
          is kept in the shows folder as “{keptAs}”.
        </Notice>
      )}
    </div>
  )
}
