import { ScreenShare as ShareIcon } from 'lucide-react'
import { createContext, use, useEffect, useState, type ReactElement, type ReactNode } from 'react'
import { Banner } from '@/components/presenter/controls/banner'
import { Notice } from '@/components/ui/notice'
import { errorMessage } from '@/lib/protocol/problem'
import { ScreenShare } from './screen-share'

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
