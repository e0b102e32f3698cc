import { LogOut, Plus } from 'lucide-react'
import { useId, useState, type ReactElement, type ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Wordmark } from '@/components/ui/mark'
import { Notice } from '@/components/ui/notice'
import { StatusLight } from '@/components/ui/status-light'
import type { LiveService, LiveSession, Overview } from '@/lib/protocol/admin'
import { RELAY_PATH } from '@/lib/protocol/relay'
import { isInUse } from './actions'
import type { AdminApi } from './api'
import { CopyButton } from './buttons'
import { NewServiceDialog } from './dialogs'
import { ServiceCard } from './service-card'
import { useOverview, type ChangeServices } from './use-api'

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

function RelayAddress({ origin }: { origin: string }): ReactElement {
  const address = origin.replace(/^http/, 'ws') + RELAY_PATH
  return (
    <section className="border-t border-line/70 pt-7">
      <h2 className="eyebrow text-muted">Relay address</h2>
      <div className="mt-1 flex items-center gap-2">
        <code className="min-w-0 text-sm wrap-anywhere">{address}</code>
        <CopyButton what="relay address" text={address} />
      </div>
      <p className="text-sm text-muted">
        Your own programs, and those written for Omni, connect here with a service’s token.
      </p>
    </section>
  )
}

function LiveSessions({ services }: { services: LiveService[] }): ReactElement {
  const live = services.filter(isInUse)

  return (
    <Section title="Live sessions">
      {live.length === 0 ? (
        <Empty>Nobody is connected. A session starts when a dome or another host arrives.</Empty>
      ) : (
        <ul className="grid grid-cols-1 gap-4 sm:max-lg:grid-cols-2">
          {live.toReversed().map((service) => (
            <SessionCard key={service.id} service={service} />
          ))}
        </ul>
      )}
    </Section>
  )
}

function SessionCard({ service }: { service: LiveService }): ReactElement {
  const { name, guests, session, connected } = service
  return (
    <li className="flex animate-rise flex-col rounded-2xl border border-line/70 bg-panel p-5">
      <div className="flex flex-wrap items-center justify-between gap-x-4 gap-y-1">
        <h3 className="min-w-0 font-medium wrap-anywhere">
          <bdi>{name}</bdi>
        </h3>
        <StatusLight tone={connected.host ? 'good' : 'waiting'}>
          {connected.host ? 'Host connected' : 'Waiting for host'}
        </StatusLight>
      </div>
      {session && guests && (
        <p className="mt-3 font-display text-4xl font-medium tracking-[0.12em] text-glow">
          <span className="sr-only">Code </span>
          {session.code}
        </p>
      )}
      <dl className="mt-auto grid grid-cols-[1fr_1fr_1.5fr] gap-3 pt-4">
        <Figure label="Guests" value={guests ? connected.guests.toLocaleString() : 'Off'} />
        <Figure label="Clients" value={connected.clients.toLocaleString()} />
        {session && <Figure label="Since" value={describeStart(session)} />}
        {connected.displays && <Figure label="Displays" value={String(connected.displays)} />}
      </dl>
    </li>
  )
}

function Figure({ label, value }: { label: string; value: string }): ReactElement {
  return (
    <div>
      <dt className="text-xs text-muted">{label}</dt>
      <dd className="mt-0.5 font-medium tabular-nums">{value}</dd>
    </div>
  )
}

function describeStart({ startedAt }: LiveSession): string {
  const start = new Date(startedAt)
  const today = start.toDateString() === new Date().toDateString()
  const day = today ? {} : ({ day: 'numeric', month: 'short' } as const)
  return start.toLocaleString([], { ...day, hour: 'numeric', minute: '2-digit' })
}

interface ServiceListProps {
  overview: Overview
  change: ChangeServices
}

function ServiceList({ overview, change }: ServiceListProps): ReactElement {
  const { services, publicOrigin } = overview
  const [adding, setAdding] = useState(false)

  const addButton = (
    <Button tone="primary" onClick={() => setAdding(true)}>
      <Plus className="size-4" />
      New service
    </Button>
  )

  return (
    <Section title="Services" action={addButton}>
      {services.length === 0 && (
        <Empty>There are no services. Create one to get tokens for a dome and its presenter.</Empty>
      )}
      {/* Newest first, so that a new one appears by the button that made it. */}
      {services.toReversed().map((service) => (
        <ServiceCard key={service.id} service={service} origin={publicOrigin} change={change} />
      ))}
      {adding && <NewServiceDialog change={change} onClose={() => setAdding(false)} />}
    </Section>
  )
}

interface SectionProps {
  title: string
  action?: ReactNode
  children: ReactNode
}

function Section({ title, action, children }: SectionProps): ReactElement {
  const id = useId()
  return (
    <section aria-labelledby={id} className="flex flex-col gap-4">
      <div className="flex min-h-11 items-center justify-between gap-4">
        <h2 id={id} className="font-display text-2xl font-medium">
          {title}
        </h2>
        {action}
      </div>
      {children}
    </section>
  )
}

function Empty({ children }: { children: ReactNode }): ReactElement {
  return (
    <p className="rounded-2xl border border-dashed border-line px-6 py-7 text-center text-sm text-balance text-muted">
      {children}
    </p>
  )
}
