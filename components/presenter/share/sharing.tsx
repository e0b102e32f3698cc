import { ScreenShare as ShareIcon } from 'lucide-react'
import {
  createContext,
  use,
  useEffect,
  useId,
  useState,
  type FormEvent,
  type ReactElement,
  type ReactNode,
} from 'react'
import { Banner } from '@/components/presenter/controls/banner'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { errorMessage } from '@/lib/protocol/problem'
import { canShare, ScreenShare } from './screen-share'

interface Sharing {
  share?: ScreenShare
  problem: string
  dismiss: () => void
  /** Resolves to whether it began. It ends any share before it. */
  start: (name: string) => Promise<boolean>
}

export const SharingContext = createContext<Sharing | null>(null)

/** Holds the share above the dashboard's tabs, so that it goes on whichever is open. */
export function SharingProvider(props: { token: string; children: ReactNode }): ReactElement {
  const [share, setShare] = useState<ScreenShare>()
  const [problem, setProblem] = useState('')
  useEffect(() => () => share?.end(), [share])

  async function start(name: string): Promise<boolean> {
    try {
      const started: ScreenShare = await ScreenShare.start(name, props.token, (cause) => {
        setShare((current) => (current === started ? undefined : current))
        if (cause) setProblem(`Sharing has stopped. ${cause}.`)
      })
      setShare(started)
      setProblem('')
      return true
    } catch (error) {
      // The browser says the same when the presenter cancels as when the system forbids it.
      const isCancelled =
        errorMessage(error) === 'Permission denied' || /by user/.test(errorMessage(error))
      if (!isCancelled) setProblem(`The screen cannot be shared. ${errorMessage(error)}.`)
      return false
    }
  }

  const sharing = { share, problem, start, dismiss: () => setProblem('') }
  return <SharingContext value={sharing}>{props.children}</SharingContext>
}

export function SharingBanner(): ReactElement | null {
  const sharing = use(SharingContext)
  if (sharing?.problem) {
    return (
      <div className="px-4 py-2">
        <Notice tone="warning" onDismiss={sharing.dismiss}>
          {sharing.problem}
        </Notice>
      </div>
    )
  }
  const share = sharing?.share
  if (!share) return null
  return (
    <Banner
      icon={ShareIcon}
      title="Sharing"
      text={`Your screen is the stream “${share.name}”.`}
      exit="Stop sharing"
      onExit={() => share.end()}
      className="bg-sky-400/15 text-sky-200"
    />
  )
}

const USUAL_NAME = 'Screen'

/** Shares a tab or window under a name that `ndi` layers can show. */
export function ShareForm({ onShared }: { onShared: (name: string) => void }): ReactElement {
  const sharing = use(SharingContext)
  const [typed, setTyped] = useState('')
  const hint = useId()
  const name = typed.trim() || USUAL_NAME

  function submit(event: FormEvent): void {
    event.preventDefault()
    void sharing?.start(name).then((began) => began && onShared(name))
  }

  return (
    <form onSubmit={submit} className="flex flex-col gap-2">
      <div className="flex gap-2">
        <Button
          type="submit"
          disabled={!canShare()}
          aria-describedby={hint}
          className="grow whitespace-nowrap"
        >
          <ShareIcon className="size-4" />
          Share a tab or window
        </Button>
        <input
          aria-label="The stream’s name"
          placeholder={USUAL_NAME}
          maxLength={100}
          value={typed}
          disabled={!canShare()}
          onChange={({ target }) => setTyped(target.value)}
          className="w-28 min-w-0 rounded-xl border border-line bg-panel px-3 text-sm -outline-offset-1 placeholder:text-muted disabled:opacity-40"
        />
      </div>
      <p id={hint} className="text-xs text-muted">
        {canShare()
          ? 'It becomes a live layer. A show’s NDI layers of that name show it too.'
          : 'A computer’s browser can share when the dashboard is on localhost or https.'}
      </p>
    </form>
  )
}
