import type { ReactElement, ReactNode } from 'react'
import { Wordmark } from '@/components/ui/mark'
import { StatusLight } from '@/components/ui/status-light'
import type { ConnectionStatus } from '@/lib/client/connection'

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
