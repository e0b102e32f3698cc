import type { ReactElement, ReactNode } from 'react'
import { Wordmark } from '@/components/ui/mark'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { StatusLight } from '@/components/ui/status-light'
import type { ConnectionStatus } from '@/lib/client/connection'
import type { PresenterShowState } from '@/lib/protocol/show-state'

const SERVER_LIGHTS = {
  connecting: { tone: 'waiting', children: 'Connecting' },
  connected: { tone: 'good', children: 'Server online' },
  reconnecting: { tone: 'bad', children: 'Reconnecting' },
  refused: { tone: 'off', children: 'Offline' },
  kicked: { tone: 'off', children: 'Offline' },
} as const

interface TopBarProps {
  status: ConnectionStatus
  show?: PresenterShowState
  children?: ReactNode
}

export function TopBar({ status, show, children }: TopBarProps): ReactElement {
  return (
    <header className="flex min-h-16 flex-wrap items-center gap-x-5 gap-y-1 border-b border-line/70 px-5 py-2">
      <Wordmark />
      <p className="min-w-0 flex-1 truncate text-sm text-muted">
        {show && <bdi>{inReaderLanguage(show.title)}</bdi>}
      </p>
      {show && status.state === 'connected' && (
        <StatusLight tone={show.hostConnected ? 'good' : 'bad'}>
          {show.hostConnected ? 'Dome connected' : 'Dome offline'}
        </StatusLight>
      )}
      <StatusLight {...SERVER_LIGHTS[status.state]} />
      {children}
    </header>
  )
}
