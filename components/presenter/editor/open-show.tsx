import { ArrowLeft } from 'lucide-react'
import {
  useEffect,
  useMemo,
  useState,
  useSyncExternalStore,
  type ReactElement,
  type ReactNode,
} from 'react'
import { problemsIn, type ShowField } from '@/components/presenter/problem-links'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import type { ShowSummary } from '@/lib/protocol/show-library'
import { EditSession, type SessionState } from './edit-session'
import type { ShowApi } from './show-api'
import { Workbench } from './workbench'

interface OpenShowProps extends DeskProps {
  api: ShowApi
  name: string
  /** What the library last said of it. */
  summary: ShowSummary | undefined
  /** The field to lead the presenter to. */
  goal: ShowField | undefined
  onOpen: (name: string | null) => void
}

export function OpenShow({ api, name, summary, goal, ...rest }: OpenShowProps): ReactNode {
  const session = useMemo(() => new EditSession(api, name), [api, name])
  const state = useSyncExternalStore(session.subscribe, session.snapshot)
  const news = JSON.stringify([summary, rest.presenter.status.state])
  // The goal waits for the file, since the draft may be older than the problem.
  const [reachable, setReachable] = useState<ShowField>()
  useEffect(() => void session.refresh().then(() => setReachable(goal)), [session, news, goal])

  if (state.history)
    return (
      <Workbench
        {...rest}
        session={session}
        state={state}
        history={state.history}
        goal={reachable}
      />
    )
  if (state.file === undefined && !state.error) return null
  return <Unopened state={state} onBack={() => rest.onOpen(null)} />
}

function Unopened({ state, onBack }: { state: SessionState; onBack: () => void }): ReactElement {
  const { file, error } = state
  return (
    <div className="mx-auto flex max-w-3xl flex-col gap-3 px-6 py-12">
      <h1 className="font-display text-3xl font-medium">
        {file === null ? 'This show has been deleted' : 'This show cannot be opened yet'}
      </h1>
      <p className="mb-2 text-muted">
        {file
          ? 'Mend these in a text editor. It opens here as soon as the file is saved.'
          : error || 'A show that was deleted in the dashboard is in the folder shows/kept.'}
      </p>
      {file &&
        problemsIn(file).texts.map((problem, index) => (
          <Notice key={index} tone="error">
            {problem}
          </Notice>
        ))}
      <Button className="mt-2 self-start" onClick={onBack}>
        <ArrowLeft className="size-4" />
        All shows
      </Button>
    </div>
  )
}
