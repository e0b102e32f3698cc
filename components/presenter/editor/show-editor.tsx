import { ArrowLeft } from 'lucide-react'
import {
  useEffect,
  useMemo,
  useRef,
  useState,
  useSyncExternalStore,
  type ReactElement,
  type ReactNode,
} from 'react'
import { problemsIn, type ShowField } from '@/components/presenter/problem-links'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { readStored, writeStored } from '@/components/ui/storage'
import type { ShowSummary } from '@/lib/protocol/show-library'
import { DraftEditor } from './draft-editor'
import { EditSession, type SessionState } from './edit-session'
import { Library, useLibrary } from './library/library'
import { ShowApi } from './show-api'

const OPEN_SHOW_KEY = 'editing'

interface ShowEditorProps extends PresenterProps {
  /** The field that the presenter last asked to be led to. */
  wanted: ShowField | undefined
}

/** Fills the Edit tab, and stays mounted behind the other tabs so that undo is kept. */
export function ShowEditor({ wanted, ...common }: ShowEditorProps): ReactElement {
  const { token } = common.presenter
  const api = useMemo(() => new ShowApi(token), [token])
  const root = useRef<HTMLDivElement>(null)
  const library = useLibrary(api, root)
  const [name, setName] = useState(() => readStored(OPEN_SHOW_KEY))
  useEffect(() => void writeStored(OPEN_SHOW_KEY, name), [name])

  // Each wish is followed once, so a show that is opened again later starts at its top.
  const [heard, setHeard] = useState<ShowField>()
  const [goal, setGoal] = useState<ShowField>()
  if (wanted && wanted !== heard) {
    setHeard(wanted)
    setGoal(wanted)
    setName(wanted.show)
  }

  function open(name: string | null): void {
    setGoal(undefined)
    setName(name)
    library.reload()
  }

  const summary = library.shows?.find((show) => show.name === name)
  return (
    <div ref={root} className="h-full">
      {name === null ? (
        <Library {...common} api={api} library={library} onOpen={open} />
      ) : (
        <OpenShow
          key={name}
          {...common}
          api={api}
          name={name}
          summary={summary}
          goal={goal}
          onOpen={open}
        />
      )}
    </div>
  )
}

interface OpenShowProps extends PresenterProps {
  api: ShowApi
  name: string
  /** What the library last said of it. */
  summary: ShowSummary | undefined
  /** The field to lead the presenter to. */
  goal: ShowField | undefined
  onOpen: (name: string | null) => void
}

function OpenShow({ api, name, summary, goal, ...rest }: OpenShowProps): ReactNode {
  const session = useMemo(() => new EditSession(api, name), [api, name])
  const state = useSyncExternalStore(session.subscribe, session.snapshot)
  const news = JSON.stringify([summary, rest.presenter.status.state])
  // The goal waits for the file, since the draft may be older than the problem.
  const [reachable, setReachable] = useState<ShowField>()
  useEffect(() => void session.refresh().then(() => setReachable(goal)), [session, news, goal])

  if (state.history)
    return (
      <DraftEditor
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
