import { Lock, Moon, Users } from 'lucide-react'
import type { ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { StatusLight } from '@/components/ui/status-light'
import { counted } from './format'
import { ServerLight } from './top-bar'
import { useDomeHealth } from './use-dome-health'
import { canCommand, type DeskProps } from './use-presenter'

/** What a presenter needs on every tab: the code, the crowd, the dome and the blackout. */
export function HouseStatus({ presenter, show }: DeskProps): ReactElement {
  const { status, command } = presenter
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

function DomeLight({ presenter, show }: DeskProps): ReactElement {
  const health = useDomeHealth(presenter)
  if (!show.hostConnected) return <StatusLight tone="bad">Dome offline</StatusLight>
  if (health === 'silent') return <StatusLight tone="waiting">Dome not answering</StatusLight>

  return (
    <div className="flex items-center gap-2 text-sm text-muted">
      <StatusLight tone="good">Dome connected</StatusLight>
      {health !== null && (
        <p className="w-14 rounded-md bg-panel py-0.5 text-center text-xs tabular-nums">
          {/* The dome draws nothing while nothing moves. */}
          {health === 0 ? 'still' : `${Math.max(1, Math.round(health))} fps`}
        </p>
      )}
    </div>
  )
}
