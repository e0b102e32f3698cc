import { LogOut } from 'lucide-react'
import type { ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Wordmark } from '@/components/ui/mark'
import { Notice } from '@/components/ui/notice'
import { StatusLight } from '@/components/ui/status-light'
import type { AdminApi } from './api'
import { LiveSessions } from './live-sessions'
import { RelayAddress } from './relay-address'
import { ServiceList } from './service-list'
import { useOverview } from './use-overview'

interface DashboardProps {
  api: AdminApi
  onExpired: () => void
  onSignOut: () => void
}

export function Dashboard({ api, onExpired, onSignOut }: DashboardProps): ReactElement {
  const { overview, outage, change } = useOverview(api, onExpired)

  return (
    <div className="min-h-dvh">
      <header className="flex min-h-16 items-center gap-5 border-b border-line/70 px-5 py-2">
        <Wordmark />
        <h1 className="text-sm text-muted max-sm:sr-only">Admin</h1>
        <div className="ms-auto">
          {outage && <StatusLight tone="bad">Reconnecting</StatusLight>}
          {!outage && overview && <StatusLight tone="good">Server online</StatusLight>}
        </div>
        <Button tone="quiet" onClick={onSignOut} className="-mx-2">
          <LogOut className="size-4" />
          <span className="max-sm:sr-only">Sign out</span>
        </Button>
      </header>
      {outage && (
        <div className="sticky top-0 z-10 border-b border-line/70 bg-night px-5 py-3">
          <Notice tone="warning">{outage} What you see may be out of date.</Notice>
        </div>
      )}
      {overview && (
        <main className="mx-auto grid max-w-7xl grid-cols-1 gap-x-10 gap-y-9 px-5 pt-6 pb-16 lg:grid-cols-[minmax(0,1fr)_21rem] lg:grid-rows-[auto_1fr] lg:px-8 lg:pt-9">
          <div className="lg:col-start-2">
            <LiveSessions services={overview.services} />
          </div>
          <div className="lg:col-start-1 lg:row-span-2 lg:row-start-1">
            <ServiceList overview={overview} change={change} />
          </div>
          <RelayAddress origin={overview.publicOrigin} />
        </main>
      )}
    </div>
  )
}
