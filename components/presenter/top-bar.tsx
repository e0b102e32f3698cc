import { Lock, Moon, Users } from 'lucide-react'
import { useEffect, useState, type ReactElement, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Wordmark } from '@/components/ui/mark'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { StatusLight } from '@/components/ui/status-light'
import type { ConnectionStatus } from '@/lib/client/connection'
import { StatusResponse } from '@/lib/protocol/twin'
import { DisplaysControl } from './displays/display-list'
import { counted, frameRate } from './format'
import { SoundControl } from './sound/sound-control'
import { canCommand, type Presenter, type PresenterProps } from './use-presenter'

const SERVER_LIGHTS = {
  connecting: { tone: 'waiting', children: 'Connecting' },
  connected: { tone: 'good', children: 'Server online' },
  reconnecting: { tone: 'bad', children: 'Reconnecting' },
  refused: { tone: 'off', children: 'Offline' },
  kicked: { tone: 'off', children: 'Offline' },
} as const

export function TopBar({ children }: { children: ReactNode }): ReactElement {
  return (
    <header className="flex min-h-15 shrink-0 flex-wrap items-center justify-between gap-x-4 gap-y-1 border-b border-line/70 px-4 py-1.5 xl:gap-x-6">
      <Wordmark />
      {children}
    </header>
  )
}

export function ServerLight({ status }: { status: ConnectionStatus }): ReactElement {
  return <StatusLight {...SERVER_LIGHTS[status.state]} />
}

/** What a presenter needs on every tab: the code, the crowd, the dome, its sound and the blackout. */
export function ShowStatus({ presenter, show }: PresenterProps): ReactElement {
  const { status, command, displays } = presenter
  const { code, locked, guests, blackout } = show

  return (
    <>
      <p className="min-w-0 flex-1 truncate text-sm text-muted max-lg:invisible">
        <bdi className="max-lg:hidden">{inReaderLanguage(show.title)}</bdi>
      </p>
      {code !== null && (
        <p className="flex items-center gap-3 text-sm text-muted">
          <span className="sr-only">The code is </span>
          <span className="font-display text-xl font-medium tracking-[0.12em] text-ink">
            {code}
          </span>
          {locked && <Lock role="img" aria-label="Locked" className="-ms-1.5 size-4 text-glow" />}
          <span className="flex items-center gap-1.5 tabular-nums">
            <Users className="size-4" />
            <span aria-hidden>{guests}</span>
            <span className="sr-only">{counted(guests, 'guest')}</span>
          </span>
        </p>
      )}
      {status.state === 'connected' ? (
        <DomeLight presenter={presenter} show={show} />
      ) : (
        <ServerLight status={status} />
      )}
      {displays.length > 0 && <DisplaysControl displays={displays} />}
      <SoundControl presenter={presenter} show={show} />
      <Button
        tone={blackout ? 'danger' : 'secondary'}
        aria-pressed={blackout}
        aria-keyshortcuts="B"
        disabled={!canCommand(presenter)}
        onClick={() => command({ action: 'blackout', on: !blackout })}
      >
        <Moon className="size-4" />
        <span className="max-lg:sr-only">Blackout</span>
      </Button>
    </>
  )
}

function DomeLight({ presenter, show }: PresenterProps): ReactElement {
  const health = useDomeHealth(presenter)
  if (!show.hostConnected) return <StatusLight tone="bad">Dome offline</StatusLight>
  if (health === 'silent') return <StatusLight tone="waiting">Dome not answering</StatusLight>

  return (
    <div className="flex items-center gap-2 text-sm text-muted">
      <StatusLight tone="good">Dome connected</StatusLight>
      {health !== null && (
        <p className="w-14 rounded-md bg-panel py-0.5 text-center text-xs tabular-nums">
          {frameRate(health)}
        </p>
      )}
    </div>
  )
}

const POLL_MS = 2000
/** After this many without a reply the host is left in peace, until it answers one after all. */
const UNANSWERED_ALLOWED = 3

/** All that is needed from the reply, so that any host's will do. */
const FrameRate = StatusResponse.pick({ type: true, fps: true })

/** Frames a second, `'silent'` if the dome has stopped saying, or `null` if it never has. */
type DomeHealth = number | 'silent' | null

function useDomeHealth({ status, show, send, listen }: Presenter): DomeHealth {
  const [health, setHealth] = useState<DomeHealth>(null)
  const reachable = status.state === 'connected' && show?.hostConnected === true

  useEffect(() => {
    if (!reachable) return
    let unanswered = 0

    function poll(): void {
      if (document.visibilityState !== 'visible') return
      if (unanswered++ < UNANSWERED_ALLOWED) send({ type: 'StatusRequest' })
      else setHealth((health) => (health === null ? null : 'silent'))
    }

    const stopListening = listen((message) => {
      const reply = FrameRate.safeParse(message).data
      if (!reply) return
      unanswered = 0
      setHealth(reply.fps)
    })
    const poller = setInterval(poll, POLL_MS)
    poll()
    return () => {
      clearInterval(poller)
      stopListening()
      setHealth(null)
    }
  }, [reachable, send, listen])

  return health
}
